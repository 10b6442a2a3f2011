package coda.lang.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A pointcut as it is written: a set of the app's named functions. */
public sealed interface Pointcut {
  /** {@code any}. */
  record Any() implements Pointcut {}

  /** <code>{f, g}</code>. */
  record Named(List<Name> functions) implements Pointcut {}

  /** A variable that holds a pointcut. */
  record Value(Expr.Use variable) implements Pointcut {}

  /** {@code kept except removed}. */
  record Except(Pointcut kept, Pointcut removed) implements Pointcut {}

  /**
   * The patterns with which advice, or a case of {@code stackcase}, matches one call.
   *
   * @param value matches the argument or the result
   * @param type the annotation on that pattern, if it has one
   * @param name matches the function's name
   */
  record Probe(Pointcut pointcut, Pattern value, @Nullable TypeExpr type, Pattern name) {}
}
