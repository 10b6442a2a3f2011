package coda.lang.syntax;

import coda.context.Span;
import java.util.List;

/** One step of a block or a file. What it binds is in scope to the end of that block or file. */
public sealed interface Statement {
  /** {@code value;}. */
  record Do(Expr value) implements Statement {}

  /** {@code let pattern = value}. In {@code let f x = e}, the value is a lambda. */
  record Let(Pattern pattern, Expr value) implements Statement {
    /** Tells whether this is a {@code letev}, the only binding whose name has a capital. */
    public boolean isGenericEvent() {
      return pattern instanceof Pattern.Variable name
          && Character.isUpperCase(name.name().codePointAt(0));
    }
  }

  /** {@code let rec … and …}. Each value is a lambda or a variation. */
  record LetRec(List<Pattern.Variable> names, List<Expr> values) implements Statement {}

  /** {@code dlet ~parameter = body when goal}. */
  record Dlet(String parameter, Expr.Case value, Span span) implements Statement {}

  /**
   * {@code advice before pointcut (value, stack, name) when goal = body}.
   *
   * @param isCaseAdvice whether it is {@code case advice}
   * @param span of its head
   */
  record Advice(
      boolean after,
      boolean isCaseAdvice,
      Pointcut.Probe probe,
      Pattern stack,
      Expr.Case body,
      Span span)
      implements Statement {}
}
