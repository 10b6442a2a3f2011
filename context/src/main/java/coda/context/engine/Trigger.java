package coda.context.engine;

import coda.context.syntax.Constant;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Hands out each answer of a goal once, least first. An answer that stops holding is forgotten, and
 * so may come again.
 */
public final class Trigger {
  private final PreparedGoal goal;
  private final PreparedGoal.Kept<Rows> pending;
  private Rows taken = new Rows(0);
  private Rows left = new Rows(0);

  private final Symbols.Holder ids =
      visit -> {
        taken.forEachId(visit);
        left.forEachId(visit);
      };

  public Trigger(PreparedGoal goal) {
    this.goal = goal;
    goal.symbols.keep(ids);
    this.pending = goal.new Kept<>(this::untaken);
  }

  private Rows untaken(List<Constant> inputs) {
    Rows answers = goal.distinctSolutions(inputs);
    Rows still = new Rows(answers.arity);
    for (int row = 0; row < taken.size(); row++) {
      if (answers.remove(taken.tuple(row))) {
        still.add(taken.tuple(row));
      }
    }
    taken = still;
    left = answers;
    return answers;
  }

  /** Looks at the answers as they are now, and tells whether one has not been taken. */
  public boolean isPending(List<Constant> inputs) {
    return pending.get(inputs).size() > 0;
  }

  /** Takes the least answer that is pending. */
  public List<Constant> take(List<Constant> inputs) {
    Rows rows = pending.get(inputs);
    int least = 0;
    for (int row = 1; row < rows.size(); row++) {
      least = goal.compare(rows, row, least) < 0 ? row : least;
    }
    int[] answer = rows.tuple(least);
    rows.remove(answer);
    taken.add(answer);
    return goal.symbols.constants(answer);
  }

  /** Returns what puts back the answers that have been taken by now. */
  public Runnable checkpoint() {
    Rows saved = goal.symbols.keep(new Rows(taken.arity));
    IntStream.range(0, taken.size()).forEach(row -> saved.add(taken.tuple(row)));
    return () -> {
      taken = saved;
      pending.forget();
    };
  }

  /** Counts all that is pending as taken. */
  public void skip(List<Constant> inputs) {
    Rows rows = pending.get(inputs);
    for (int row = 0; row < rows.size(); row++) {
      taken.add(rows.tuple(row));
    }
    rows.clear();
  }
}
