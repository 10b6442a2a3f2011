package coda.lang.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Some of the app's named functions, as it is written. */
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
   * What advice, or a frame of a stack, takes from a call: its argument or result, and the
   * function's name.
   *
   * @param type what is written for the value, if anything is
   */
  record Probe(Pointcut pointcut, Pattern value, @Nullable TypeExpr type, Pattern name) {}
}
