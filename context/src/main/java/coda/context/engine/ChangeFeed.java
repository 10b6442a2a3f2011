package coda.context.engine;

import static java.util.Objects.requireNonNull;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import java.util.List;

/** Reports the changes to one relation, so that a copy of it can be kept up by delta. */
public final class ChangeFeed implements AutoCloseable {
  /** What keeps the copy. */
  public interface Replica {
    void clear();

    /** Takes a row that may have come or gone, with whether it holds now. */
    void set(List<Constant> row, boolean holds);
  }

  private final ConstantTable constants;
  private final AnswerView view;

  ChangeFeed(Predicate predicate, Relation relation, ConstantTable constants) {
    this.constants = constants;
    Atom any = Atom.any(predicate, Span.startOf(new Source("", "")));
    JoinPlanner.Scope scope =
        new JoinPlanner.Scope(read -> relation, constants, new EvaluationBudget(Long.MAX_VALUE));
    this.view = constants.register(new AnswerView(scope, Goal.of(any), any.arguments()));
  }

  /**
   * Reports what has changed since the last call. At first, and after a large change, it clears the
   * replica and reports every row.
   *
   * @throws DiagnosticException on overflow, or at a limit; the replica is then as it was
   */
  public void catchUp(Replica replica) {
    if (!view.catchUp(
        row -> replica.set(constants.constantsOf(row), view.find(row) != RowSet.NONE))) {
      replica.clear();
      for (int row = 0; row < view.size(); row++) {
        replica.set(constants.constantsOf(view.tuple(row)), true);
      }
    }
  }

  @Override
  public void close() {
    requireNonNull(view.producer).close();
  }
}
