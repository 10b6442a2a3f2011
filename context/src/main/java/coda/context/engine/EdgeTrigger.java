package coda.context.engine;

import coda.context.DiagnosticException;
import coda.context.syntax.Constant;
import coda.support.UndoLog;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Edge-triggering for a goal: each answer is handed out once, least first. An answer that is seen
 * not to hold is forgotten, so it fires again if it comes back. Rule engines call this refraction.
 *
 * <p>The {@code inputs} of each method, and what it may throw, are those of {@link PreparedGoal}.
 */
public final class EdgeTrigger {
  /** A goal that reads more rows is maintained by delta. Solving a smaller one again is quicker. */
  private static final long FEW_ROWS = 200;

  private final PreparedGoal goal;
  private final PreparedGoal.Memo<RowSet> pending;
  private final UndoLog log = new UndoLog();
  private RowSet taken = new RowSet(0);
  private RowSet remaining = new RowSet(0);

  private final ConstantTable.Root sweepRoot =
      visit -> {
        taken.forEachId(visit);
        remaining.forEachId(visit);
      };

  private long fewRows;
  private @Nullable AnswerView view;

  public EdgeTrigger(PreparedGoal goal) {
    this(goal, FEW_ROWS);
  }

  EdgeTrigger(PreparedGoal goal, long fewRows) {
    this.goal = goal;
    this.fewRows = fewRows;
    goal.constants.register(sweepRoot);
    this.pending = goal.new Memo<>(this::findPending);
  }

  private RowSet findPending(List<Constant> inputs) {
    AnswerView answers = view == null ? goal.viewIfLargerThan(fewRows) : view;
    view = answers;
    if (answers != null) {
      try {
        return answers.catchUp(answer -> review(answer, answers.find(answer) != RowSet.NONE))
            ? remaining
            : reviewAll(answers.snapshot());
      } catch (DiagnosticException e) {
        // The goal is solved in full from now on, which reports the error as the goal's own.
        view = null;
        fewRows = Long.MAX_VALUE;
      }
    }
    return reviewAll(goal.distinctSolutions(inputs));
  }

  /** Takes note of one answer that has come or gone. */
  private void review(int[] answer, boolean holds) {
    if (!holds && taken.remove(answer)) {
      logForgotten(answer);
    } else if (!holds) {
      remaining.remove(answer);
    } else if (taken.find(answer) == RowSet.NONE) {
      remaining.add(answer);
    }
  }

  private void logForgotten(int[] answer) {
    List<Constant> forgotten = goal.constants.constantsOf(answer);
    log.add(() -> taken.add(goal.constants.idsOf(forgotten)));
  }

  /** Takes note of all the present answers, and leaves the pending ones in their set. */
  private RowSet reviewAll(RowSet answers) {
    RowSet stillTaken = new RowSet(answers.arity);
    for (int row = 0; row < taken.size(); row++) {
      if (answers.remove(taken.tuple(row))) {
        stillTaken.add(taken.tuple(row));
      } else {
        logForgotten(taken.tuple(row));
      }
    }
    taken = stillTaken;
    remaining = answers;
    return answers;
  }

  /** Looks at the answers as they are now, and tells whether one has not been taken. */
  public boolean isPending(List<Constant> inputs) {
    return pending.get(inputs).size() > 0;
  }

  /** Returns the least pending answer, and marks it taken. {@link #isPending} must be true. */
  public List<Constant> take(List<Constant> inputs) {
    RowSet rows = pending.get(inputs);
    int least = 0;
    for (int row = 1; row < rows.size(); row++) {
      least = goal.compare(rows, row, least) < 0 ? row : least;
    }
    int[] answer = rows.tuple(least);
    rows.remove(answer);
    return markTaken(answer);
  }

  private List<Constant> markTaken(int[] tuple) {
    List<Constant> answer = goal.constants.constantsOf(tuple);
    taken.add(tuple);
    log.add(() -> taken.remove(goal.constants.idsOf(answer)));
    return answer;
  }

  /** Returns an action that restores the set of taken answers to what it is now. */
  public Runnable checkpoint() {
    Runnable undo = log.mark();
    return () -> {
      undo.run();
      pending.invalidate();
      if (view != null) {
        view.touchAll();
      }
    };
  }

  /** Marks every pending answer as taken. */
  public void skip(List<Constant> inputs) {
    RowSet rows = pending.get(inputs);
    for (int row = 0; row < rows.size(); row++) {
      markTaken(rows.tuple(row));
    }
    rows.clear();
  }

  /** Returns the answers that have been taken, and that held when it last looked. */
  public Set<List<Constant>> taken() {
    Set<List<Constant>> answers = new HashSet<>();
    for (int row = 0; row < taken.size(); row++) {
      answers.add(goal.constants.constantsOf(taken.tuple(row)));
    }
    return answers;
  }
}
