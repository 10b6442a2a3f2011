package coda.context.engine;

import coda.context.syntax.Constant;
import coda.support.UndoLog;
import java.util.List;

/**
 * Edge-triggering for a goal: each answer is handed out once, least first. An answer that is seen
 * not to hold is forgotten, so it fires again if it comes back. Rule engines call this refraction.
 *
 * <p>The {@code inputs} of each method, and what it may throw, are those of {@link PreparedGoal}.
 */
public final class EdgeTrigger {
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

  public EdgeTrigger(PreparedGoal goal) {
    this.goal = goal;
    goal.constants.register(sweepRoot);
    this.pending = goal.new Memo<>(this::findPending);
  }

  private RowSet findPending(List<Constant> inputs) {
    RowSet answers = goal.distinctSolutions(inputs);
    RowSet stillTaken = new RowSet(answers.arity);
    for (int row = 0; row < taken.size(); row++) {
      if (answers.remove(taken.tuple(row))) {
        stillTaken.add(taken.tuple(row));
      } else {
        List<Constant> forgotten = goal.constants.constantsOf(taken.tuple(row));
        log.add(() -> taken.add(goal.constants.idsOf(forgotten)));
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
}
