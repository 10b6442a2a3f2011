package coda.context.host;

import coda.context.Source;
import coda.context.check.Safety;
import coda.context.engine.Database;
import coda.context.engine.PreparedGoal;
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
        goal, Safety.boundVariables(goal).stream().filter(name -> !name.startsWith("_")).toList());
  }

  /** Parses a goal, or throws {@link DiagnosticException} if it is malformed or unsafe. */
  public static Query parse(Source source) {
    Goal goal = GoalParser.goal(source);
    Diagnostics diagnostics = new Diagnostics();
    Safety.check(List.of(), goal, diagnostics);
    diagnostics.stopOnErrors();
    return of(goal);
  }

  public PreparedGoal prepare(Database database) {
    return database.prepare(goal, variables);
  }
}
