package coda.context.engine;

import coda.context.syntax.Atom;
import coda.context.syntax.Goal;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import java.util.List;
import java.util.function.Consumer;

/**
 * The answers of a goal with no inputs, as a materialised view that notes which of them have
 * changed. It has a limit of its own, so its rows do not count as derived facts.
 */
final class AnswerView extends Relation {
  private final RowSet touched;

  /** Whether any answer may have changed, as the view was evaluated afresh. */
  private boolean allTouched = true;

  /**
   * Makes a view that nothing has evaluated yet. The caller must see that its producer is closed.
   */
  AnswerView(JoinPlanner.Scope scope, Goal goal, List<Term> results) {
    super(results.size(), scope.constants());
    this.touched = new RowSet(arity);
    Atom head = new Atom("answer of a goal", results, goal.span());
    Stratum stratum = new Stratum(scope.budget().separate());
    producer = stratum;
    stratum.outputs.put(head.predicate(), this);
    stratum.addRule(
        new Rule(head, goal),
        predicate -> predicate.equals(head.predicate()) ? this : scope.relations().apply(predicate),
        scope.constants());
  }

  /** A goal with no variables stops at its first solution, as it does when it is solved in full. */
  @Override
  boolean needsEverySolution() {
    return arity > 0;
  }

  @Override
  boolean add(int[] tuple) {
    return touch(tuple, super.add(tuple));
  }

  @Override
  boolean remove(int[] tuple) {
    return touch(tuple, super.remove(tuple));
  }

  private boolean touch(int[] tuple, boolean changed) {
    if (changed && !allTouched) {
      touched.add(tuple);
    }
    return changed;
  }

  @Override
  void clear() {
    super.clear();
    touchAll();
  }

  /** Has the next {@link #catchUp} report that any answer may have changed. */
  void touchAll() {
    allTouched = true;
    touched.clear();
  }

  /**
   * Brings the view up to date, and passes on each answer that may have come or gone. If any may
   * have, it passes on none and returns false.
   */
  boolean catchUp(Consumer<int[]> changed) {
    Stratum.refresh(this);
    boolean known = !allTouched;
    allTouched = false;
    for (int row = 0; row < touched.size(); row++) {
      changed.accept(touched.tuple(row));
    }
    touched.clear();
    return known;
  }

  /** Returns the present answers, in a set of their own. */
  RowSet snapshot() {
    RowSet rows = new RowSet(arity);
    for (int row = 0; row < size(); row++) {
      rows.add(tuple(row));
    }
    return rows;
  }
}
