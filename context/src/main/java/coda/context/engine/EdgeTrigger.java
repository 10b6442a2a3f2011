package coda.context.engine;

import coda.context.DiagnosticException;
import coda.context.syntax.Constant;
import coda.support.UndoLog;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Edge-triggering for a goal: each answer is handed out once, least first. An answer that is seen
 * not to hold is forgotten, so it fires again if it comes back. Rule engines call this refraction.
 *
 * <p>A large goal is followed by delta, through an {@link AnswerView} for its present inputs.
 *
 * <p>The {@code inputs} of each method, and what it may throw, are those of {@link PreparedGoal}.
 */
public final class EdgeTrigger {
  /** A goal that reads more rows is maintained by delta. Solving a smaller one again is quicker. */
  private static final long FEW_ROWS = 200;

  /**
   * A view costs about as much to make as solving its goal this often. Waiting that long for the
   * next one means that inputs which keep changing cost at most twice what they would with no view.
   */
  private static final int SOLVES_PER_VIEW = 4;

  private final PreparedGoal goal;
  private final long fewRows;
  private final PreparedGoal.Memo<PendingAnswers> pending;
  private final UndoLog log = new UndoLog();
  private RowSet taken = new RowSet(0);
  private PendingAnswers remaining;
  private final ConstantTable.Root sweepRoot = this::forEachId;

  private List<Constant> lastInputs = List.of();
  private GoalSource.Reading lastReading;
  private @Nullable AnswerView view;
  private int solvesBeforeView;

  public EdgeTrigger(PreparedGoal goal) {
    this(goal, FEW_ROWS);
  }

  EdgeTrigger(PreparedGoal goal, long fewRows) {
    this.goal = goal;
    this.fewRows = fewRows;
    this.lastReading = goal.reading();
    this.remaining = new PendingAnswers(new RowSet(0), goal::compare);
    this.pending = goal.new Memo<>(this::findPending);
    goal.constants.register(sweepRoot);
  }

  private void forEachId(IntConsumer visit) {
    taken.forEachId(visit);
    remaining.forEachId(visit);
  }

  private PendingAnswers findPending(List<Constant> inputs) {
    if (!inputs.equals(lastInputs) || goal.reading() != lastReading) {
      lastReading = goal.reading();
      lastInputs = inputs;
      dropView();
    }
    if (view == null && solvesBeforeView == 0 && goal.rowsRead() > fewRows) {
      view = goal.openView(inputs);
    }
    AnswerView answers = view;
    if (answers != null) {
      try {
        return answers.catchUp(answer -> review(answer, answers.find(answer) != RowSet.NONE))
            ? remaining
            : reviewAll(answers.snapshot());
      } catch (DiagnosticException e) {
        // Solving the goal in full reports the error as the goal's own.
        dropView();
      }
    }
    RowSet solutions = goal.distinctSolutions(inputs);
    solvesBeforeView = Math.max(0, solvesBeforeView - 1);
    return reviewAll(solutions);
  }

  private void dropView() {
    if (view != null) {
      goal.closeView(view);
      view = null;
    }
    solvesBeforeView = SOLVES_PER_VIEW;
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
  private PendingAnswers reviewAll(RowSet answers) {
    RowSet stillTaken = new RowSet(answers.arity);
    for (int row = 0; row < taken.size(); row++) {
      if (answers.remove(taken.tuple(row))) {
        stillTaken.add(taken.tuple(row));
      } else {
        logForgotten(taken.tuple(row));
      }
    }
    taken = stillTaken;
    remaining = new PendingAnswers(answers, goal::compare);
    return remaining;
  }

  /** Looks at the answers as they are now, and tells whether one has not been taken. */
  public boolean isPending(List<Constant> inputs) {
    return !pending.get(inputs).isEmpty();
  }

  /** Returns the least pending answer, and marks it taken. {@link #isPending} must be true. */
  public List<Constant> take(List<Constant> inputs) {
    return markTaken(pending.get(inputs).removeLeast());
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
    pending.get(inputs).drain(this::markTaken);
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
