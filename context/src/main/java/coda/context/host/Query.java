package coda.context.host;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.check.Safety;
import coda.context.engine.Database;
import coda.context.engine.PreparedGoal;
import coda.context.formats.IrisParser;
import coda.context.syntax.Binding;
import coda.context.syntax.Goal;
import coda.context.syntax.GoalParser;
import coda.context.text.Diagnostics;
import java.util.List;

/**
 * A goal that a user asks.
 *
 * @param variables those that it binds, in order of appearance, less those named {@code _…}
 */
public record Query(Goal goal, List<String> variables) {
  public static Query of(Goal goal) {
    return new Query(
        goal, Binding.boundVariables(goal).stream().filter(name -> !name.startsWith("_")).toList());
  }

  /** Parses a goal, or throws {@link DiagnosticException} if it is malformed or unsafe. */
  public static Query parse(Source source) {
    return checked(GoalParser.goal(source));
  }

  /** Parses a goal about an IRIS program: as IRIS would or, failing that, as any other goal. */
  public static Query parseForIris(Source source) {
    Goal goal;
    try {
      goal = IrisParser.goal(source);
    } catch (DiagnosticException e) {
      if (e.diagnostics().get(0).code().equals("unsupported")) {
        throw e;
      }
      goal = GoalParser.goal(source);
    }
    return checked(goal);
  }

  private static Query checked(Goal goal) {
    Diagnostics diagnostics = new Diagnostics();
    Safety.check(List.of(), goal, diagnostics);
    diagnostics.stopOnErrors();
    return of(goal);
  }

  public PreparedGoal prepare(Database database) {
    return database.prepare(goal, variables);
  }
}
