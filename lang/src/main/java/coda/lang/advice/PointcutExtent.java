package coda.lang.advice;

import coda.lang.types.Type;
import java.util.List;
import java.util.function.Predicate;

/**
 * What is known statically of the functions in a pointcut. A pointcut may be a run-time value, so
 * this is a pair of approximations.
 *
 * @param may holds for every function that can be in the pointcut
 * @param must holds only for functions that are sure to be in it
 * @param named the functions that it lists; empty for {@code any} and for a variable
 * @param type the pointcut's type, which is used only if it lists no functions
 */
public record PointcutExtent(
    Predicate<JoinPoints.JoinPoint> may,
    Predicate<JoinPoints.JoinPoint> must,
    List<JoinPoints.JoinPoint> named,
    Type.Applied type) {
  /**
   * Returns the types that advice must handle: of the results if it runs after, and else of the
   * arguments.
   */
  public List<Type> valueTypes(boolean after) {
    return named.isEmpty()
        ? List.of(type.argument(after ? 1 : 0))
        : named.stream().map(point -> point.valueType(after)).toList();
  }
}
