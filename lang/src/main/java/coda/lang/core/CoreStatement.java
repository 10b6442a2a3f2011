package coda.lang.core;

import coda.context.Span;
import java.util.List;

/** A step of a block or of the top level. What it binds stays in force until the end of that. */
public sealed interface CoreStatement {
  /** Evaluates an expression for its effects. */
  record Do(CoreExpr value) implements CoreStatement {}

  /** Binds a pattern that always matches. */
  record Let(CorePattern pattern, CoreExpr value) implements CoreStatement {}

  /** Binds closures that may refer to each other. */
  record LetRec(List<Recursive> bindings) implements CoreStatement {}

  /**
   * Abstracts a {@link Let} or a {@link LetRec} over field offsets and types. The definition runs
   * when an {@link CoreExpr.Instantiate} supplies those. It is a syntactic value, so no program can
   * tell how often that happens.
   *
   * @param parameters those for offsets, and then those for types
   * @param closedOffsets the value of each offset if no open record has any further field
   */
  record LetGeneric(
      List<Binder> parameters,
      List<Integer> closedOffsets,
      CoreStatement definition,
      List<Export> exports)
      implements CoreStatement {}

  /**
   * Adds a case to a dynamically scoped parameter. The case is evaluated at each {@link
   * CoreExpr.Parameter} that reaches it, and not here.
   */
  record Dlet(String parameter, GuardedCase value) implements CoreStatement {}

  /**
   * Puts advice in force, after all that is in force already. At each call of a function in the
   * pointcut, if {@code call} matches and the goal holds, the body's value replaces the argument or
   * the result.
   */
  record Advise(
      boolean after,
      CoreExpr pointcut,
      CorePattern call,
      CorePattern stack,
      GuardedCase body,
      Span span)
      implements CoreStatement {}

  /** One binding of a {@link LetRec}. */
  record Recursive(Binder binder, CoreExpr.Closure value) {}

  /**
   * One name of a {@link LetGeneric}.
   *
   * @param generic is in scope after the statement, and is used only by {@link
   *     CoreExpr.Instantiate}
   * @param instance is bound by the definition, and holds the value of an instantiation
   */
  record Export(Binder generic, Binder instance) {}
}
