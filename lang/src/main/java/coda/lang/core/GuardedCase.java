package coda.lang.core;

import coda.context.syntax.Goal;
import java.util.List;

/**
 * An expression under a Datalog goal, such as {@code temp($room, ?t) -> t + 1}. The splices are
 * evaluated, the goal is solved, and the body runs with the outputs bound to an answer.
 *
 * @param goal its splice number {@code i} stands for the value of {@code splices.get(i)}
 * @param outputs the goal's {@code ?} variables, in order of first appearance
 */
public record GuardedCase(Goal goal, List<CoreExpr> splices, List<Output> outputs, CoreExpr body) {
  /**
   * A {@code ?} variable, which has the same name in the goal as its binder has.
   *
   * @param isFloat whether the body sees a float. Datalog does not tell 2.0 from 2.
   */
  public record Output(Binder binder, boolean isFloat) {}
}
