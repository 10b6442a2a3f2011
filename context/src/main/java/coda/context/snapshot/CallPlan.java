package coda.context.snapshot;

import coda.context.Span;
import coda.context.engine.Database;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.context.syntax.Variability;
import java.util.Collection;
import java.util.List;

/** The goals of one function, compiled for calls. It is immutable. */
public final class CallPlan {
  /** Collects what a function asks and changes. Only the database's own thread may use it. */
  public static final class Builder {
    /**
     * Starts a plan.
     *
     * @param database the app's
     * @param place of the function, for errors that have no better one
     */
    public Builder(Database database, Span place) {}

    /** Says what each call gives: the predicates, their envelope, and goals that must not hold. */
    public Builder given(
        Collection<PredicateDeclaration> declarations,
        List<Variability> envelope,
        List<Goal> constraints) {
      return this;
    }

    /** Adds a goal, as {@link Database#prepare} does. It can be asked once the plan is built. */
    public CallGoal goal(Goal goal, List<String> variables) {
      return new CallGoal();
    }

    /** Notes that a call may tell or retract facts of a predicate. */
    public Builder changes(Predicate predicate) {
      return this;
    }

    /** Does the same for a retraction by pattern, which has values in some columns. */
    public Builder retracts(Predicate predicate, List<Integer> columns) {
      return this;
    }

    public CallPlan build() {
      return new CallPlan();
    }
  }
}
