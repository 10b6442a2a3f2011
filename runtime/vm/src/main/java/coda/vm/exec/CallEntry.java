package coda.vm.exec;

import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.host.GivenPredicates;
import coda.context.snapshot.CallContext;
import coda.context.snapshot.CallGoal;
import coda.context.snapshot.CallPlan;
import coda.context.syntax.Atom;
import coda.context.syntax.Term;
import coda.support.Interrupts;
import coda.vm.natives.Io;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The way into a top-level function of a started app, with a plan for the goals that it may ask. It
 * never changes. Each call runs on a machine of its own, so any number may run at once.
 */
public final class CallEntry {
  private final Routine routine;
  private final TopLevel topLevel;
  private final long maxSteps;
  private final Span place;
  private final CallPlan plan;

  /** The planned form of each goal that the function may ask, by {@link GoalSite#index}. */
  private final @Nullable CallGoal[] goals;

  /**
   * Plans the goals. The caller must hold the app's database.
   *
   * @param routine applies the function to the arguments in its frame
   */
  public CallEntry(
      Activator app, Routine routine, ContextUse use, GivenPredicates given, Span place) {
    this.routine = routine;
    this.topLevel = app.topLevel();
    this.maxSteps = app.maxSteps;
    this.place = place;
    CallPlan.Builder builder =
        new CallPlan.Builder(app.database, place)
            .given(given.declarations().values(), given.envelope(), given.constraints());
    this.goals =
        new CallGoal[use.goals().stream().mapToInt(site -> site.index + 1).max().orElse(0)];
    use.goals().forEach(site -> goals[site.index] = builder.goal(site.goal, site.variables));
    use.facts().forEach(atom -> builder.changes(atom.predicate()));
    use.patterns().forEach(atom -> builder.retracts(atom.predicate(), columnsWithValues(atom)));
    this.plan = builder.build();
  }

  private static List<Integer> columnsWithValues(Atom pattern) {
    return IntStream.range(0, pattern.arguments().size())
        .filter(i -> !(pattern.arguments().get(i) instanceof Term.Wildcard))
        .boxed()
        .toList();
  }

  public CallPlan plan() {
    return plan;
  }

  /**
   * Runs the function on this thread.
   *
   * @param facts must be of a snapshot of the {@link #plan}
   * @throws DiagnosticException with the run-time error
   */
  public Object run(Object[] arguments, CallContext facts, Io io) {
    return run(arguments, new SnapshotContext(goals, facts), io);
  }

  /** Does as {@link #run}, and passes on each case as it is chosen. */
  public Object explain(Object[] arguments, CallContext facts, Io io, Consumer<ChosenCase> chosen) {
    return run(arguments, new SnapshotContext.Explaining(goals, facts, chosen), io);
  }

  private Object run(Object[] arguments, ContextAccess context, Io io) {
    Interrupts.check();
    Object[] frame = new Object[arguments.length + 1];
    System.arraycopy(arguments, 0, frame, 1, arguments.length);
    Machine machine = new Machine(context, io, topLevel, place, maxSteps);
    try {
      return machine.enter(routine, frame, false);
    } catch (RuntimeException | Error thrown) {
      throw machine.failure(thrown);
    }
  }
}
