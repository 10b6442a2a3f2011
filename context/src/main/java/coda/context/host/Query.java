package coda.context.host;

import static java.util.stream.Collectors.joining;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.check.SafetyCheck;
import coda.context.engine.Database;
import coda.context.engine.PreparedGoal;
import coda.context.formats.IrisParser;
import coda.context.syntax.Atom;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.BuiltinLiterals;
import coda.context.syntax.ClockPredicate;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.GoalParser;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateScope;
import coda.support.Escapes;
import coda.support.text.DiagnosticCollector;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A goal that a user asks.
 *
 * @param variables those that it binds, in order of appearance, less those named {@code _…}
 * @param parameters the values that stood for each {@code $name}, or null if it could have none
 */
public record Query(Goal goal, List<String> variables, @Nullable Map<String, ?> parameters) {
  /** Returns the query of a goal that is known to be safe. */
  public static Query of(Goal goal) {
    return new Query(
        goal,
        BoundVariables.boundVariables(goal).stream().filter(name -> !name.startsWith("_")).toList(),
        null);
  }

  /** Parses a goal, or throws {@link DiagnosticException} if it is malformed or unsafe. */
  public static Query parse(Source source) {
    return checked(GoalParser.goal(source));
  }

  /** Does as {@link #parse(Source)}, with a value for each {@code $name}. No value is parsed. */
  public static Query parse(Source source, Map<String, ?> parameters) {
    Query query = checked(GoalParser.goal(source, 0, PredicateScope.OPEN, parameters));
    return new Query(query.goal, query.variables, parameters);
  }

  /**
   * Parses a goal about an IRIS program, in the syntax of IRIS or else in Coda's.
   *
   * @throws DiagnosticException if it is malformed or unsafe, or uses a feature of IRIS that Coda
   *     lacks
   */
  public static Query parseForIris(Source source) {
    Goal goal;
    try {
      goal = IrisParser.goal(source);
    } catch (DiagnosticException e) {
      if (BuiltinLiterals.isUnsupported(e)) {
        throw e;
      }
      goal = GoalParser.goal(source);
    }
    return checked(goal);
  }

  /**
   * Returns this query as it reads in a scope. It is parsed again only if a name means another
   * predicate there.
   */
  public Query in(PredicateScope scope) {
    boolean differs =
        goal.matches().stream()
            .map(match -> match.atom().written())
            .anyMatch(
                atom -> !scope.resolve(atom.predicate(), atom.span()).equals(atom.predicate()));
    if (!differs) {
      return this;
    }
    Goal resolved = GoalParser.goal(goal.span().source(), goal.span().start(), scope, parameters);
    return new Query(resolved, variables, parameters);
  }

  /** Returns an answer as a line: its values with no quotes, and tabs between them. */
  public static String line(List<Constant> answer) {
    return answer.stream()
        .map(value -> Escapes.visible(value.unquoted()))
        .collect(joining("\t", "", "\n"));
  }

  /** Warns of each predicate of the goal that nothing defines. */
  public List<Diagnostic> unknownPredicates(Set<Predicate> known) {
    return atomsOutside(known)
        .map(
            atom ->
                Diagnostic.warning(
                    "unknown-predicate",
                    atom.span(),
                    "no fact or rule defines " + atom.predicate() + ", so it is empty",
                    atom.predicate().suggest(known, helpForUnknown(atom.predicate()))))
        .toList();
  }

  /**
   * Throws {@link DiagnosticException} if the goal names any predicate but some, or the clock's.
   */
  public void requireKnown(Set<Predicate> known) {
    DiagnosticCollector diagnostics = new DiagnosticCollector();
    atomsOutside(known)
        .forEach(
            atom ->
                diagnostics.error(
                    "unknown-predicate",
                    atom.span(),
                    "there is no predicate " + atom.predicate() + " here",
                    atom.predicate().suggest(known, helpForUnknown(atom.predicate()))));
    diagnostics.stopOnErrors();
  }

  private Stream<Atom> atomsOutside(Set<Predicate> known) {
    return goal.matches().stream()
        .filter(match -> !match.isImplied())
        .map(match -> match.atom().written())
        .filter(
            atom ->
                !known.contains(atom.predicate()) && !ClockPredicate.includes(atom.predicate()));
  }

  private static String helpForUnknown(Predicate predicate) {
    return ClockPredicate.writtenAs(predicate)
        .map(clock -> clock == ClockPredicate.SUN ? ", and the host needs a location" : "")
        .map(more -> "for the clock's, the app or the host must import Clock" + more)
        .orElse("check the files");
  }

  /** Returns the query of a goal, or throws {@link DiagnosticException} if that is unsafe. */
  public static Query checked(Goal goal) {
    DiagnosticCollector diagnostics = new DiagnosticCollector();
    SafetyCheck.check(List.of(), goal, diagnostics);
    diagnostics.stopOnErrors();
    return of(goal);
  }

  public PreparedGoal prepare(Database database) {
    return database.prepare(goal, variables);
  }
}
