package coda.lang.history;

import coda.context.Span;
import java.util.List;

/**
 * The ways in which some code may change and query the context, after section 6.1 of "A
 * Two-Component Language for Adaptation: Design, Semantics and Program Analysis". Whatever is
 * shared or recursive is an {@link Equation}, so each tree is small.
 */
public sealed interface History {
  /** Does nothing. */
  History SKIP = new Sequence(List.of());

  /** Never returns. */
  History NEVER = new Choice(List.of());

  /** Each step in turn. */
  record Sequence(List<History> steps) implements History {}

  /** Any one of the options. */
  record Choice(List<History> options) implements History {}

  /** Tells, or else retracts, any one of some facts. */
  record Update(boolean tell, List<FactShape> facts, Span span) implements History {}

  /**
   * Makes an update, runs a body, and puts that very fact back as it was.
   *
   * @param opposite the update that undoes the first
   * @param undisturbed whether the body changes that predicate only in scopes of its own
   */
  record Scoped(Update enter, Update opposite, boolean undisturbed, History body)
      implements History {}

  /** Runs the first case whose goal holds, and fails if there is none. */
  record Dispatch(Variation variation, Span span) implements History {}

  /** Dispatches over the cases that are in force for a parameter, innermost first. */
  record Use(Parameter parameter, Span span) implements History {}

  /** Runs a body with one more case in force for a parameter. */
  record Bind(Parameter parameter, Case value, History body) implements History {}

  /** Runs a case once or more if its goal holds on entry, and otherwise not at all. */
  record Loop(Case each, Span span) implements History {}

  /** Runs an equation's body, and returns here. */
  record Call(Equation<History> equation) implements History {}
}
