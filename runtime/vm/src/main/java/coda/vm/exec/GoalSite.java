package coda.vm.exec;

import coda.context.engine.Database;
import coda.context.engine.PreparedGoal;
import coda.context.syntax.Goal;
import java.util.List;

/** A goal in the code, with the plans for answering it. */
public final class GoalSite {
  /** Its number among the goals of its app. */
  final int index;

  final Goal goal;
  final List<String> variables;

  /** Whether it guards one of the cases that a dispatch or a parameter chooses among. */
  final boolean isCase;

  /** The plan on the app's database, which only activations may use. */
  final PreparedGoal prepared;

  public GoalSite(Database database, int index, Goal goal, List<String> variables, boolean isCase) {
    this.index = index;
    this.goal = goal;
    this.variables = variables;
    this.isCase = isCase;
    this.prepared = database.prepareStanding(goal, variables);
  }
}
