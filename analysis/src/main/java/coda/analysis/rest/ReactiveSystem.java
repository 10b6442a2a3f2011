package coda.analysis.rest;

import coda.analysis.ground.AbstractFact;
import coda.analysis.logic.Formula;
import coda.analysis.logic.TruthBounds;
import coda.analysis.program.Activation;
import coda.analysis.program.BooleanProgram;
import coda.analysis.program.Monitor;
import coda.context.syntax.Goal;
import java.time.Duration;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Some apps on one host, as their scheduler sees them.
 *
 * @param code has the variables, the host's states, and each activation of each app
 * @param apps in the order in which they take turns
 * @param monitors the host's
 * @param outputs is empty for an app that is judged alone. Its host's outputs then change as any
 *     {@code volatile} fact.
 * @param isTogether whether any app may be deployed or stopped at any rest
 */
public record ReactiveSystem(
    BooleanProgram code,
    List<App> apps,
    List<Monitor> monitors,
    List<Output> outputs,
    List<Property> properties,
    boolean isTogether) {

  /** Where an app is in its life when the proof begins. */
  public enum Phase {
    /** It has never run. */
    NEW,
    /** It is about to start again, with what it remembers. */
    RESTARTING,
    RUNNING
  }

  /**
   * One app.
   *
   * @param load chooses among the states that the app may be in now
   * @param reactions in the order of their ranks
   * @param watchedFor the variables that say for how long each pattern of its literals over time
   *     has been watched
   */
  public record App(
      String name,
      Phase phase,
      Activation load,
      Activation start,
      List<Reaction> reactions,
      List<Activation> timers,
      List<EventQueue> events,
      List<Monitor> monitors,
      List<NavigableMap<Duration, Formula>> watchedFor) {
    public List<Activation> activations() {
      return Stream.of(
              Stream.of(load, start),
              reactions.stream().map(Reaction::activation),
              timers.stream(),
              events.stream().flatMap(queue -> queue.handlers().stream()).flatMap(List::stream))
          .flatMap(each -> each)
          .toList();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof App that && start.equals(that.start);
    }

    @Override
    public int hashCode() {
      return start.hashCode();
    }
  }

  /**
   * Something that the scheduler looks at: an answer of a goal, or a fact that an app publishes.
   *
   * <p>With a region it stands for many, and one of them may come while the truth stays as it is.
   * So it has a flag, which each update that might bring one sets.
   *
   * @param stale false if the truth tells all, and true if there may be news at any time
   * @param readsHost whether a change of the host, or time, may make it stale too
   */
  public record View(TruthBounds truth, Formula stale, boolean readsHost) {}

  /**
   * A handler, for one answer of its goal.
   *
   * @param rank a lower one runs first. Reactions of one rank run in an order that is not known.
   * @param takenNow whether it has run for an answer that still holds
   */
  public record Reaction(Activation activation, int rank, View trigger, TruthBounds takenNow) {}

  /**
   * The handlers of one event, in order. Each has an activation for each kind of event that it
   * tells apart.
   *
   * @param queued is set when the app emits the event, and is false if it never does
   */
  public record EventQueue(String event, Formula queued, List<List<Activation>> handlers) {}

  /**
   * An output of the host, which holds while some app publishes it.
   *
   * @param readers the flags of the views that it may make stale
   */
  public record Output(
      AbstractFact fact, Formula variable, List<Source> sources, List<Formula> readers) {}

  /** An app's own version of an output, and whether the host has that from the app now. */
  public record Source(App app, View view, TruthBounds publishedNow) {}

  /**
   * One way to break a promise.
   *
   * @param app whose promise it is, unless it is a policy of the host
   * @param goal must have no answer
   * @param conjuncts all hold where it may have one
   */
  public record Property(Kind kind, Optional<App> app, Goal goal, List<Formula> conjuncts) {
    /** Says at which rests it is due. */
    public enum Kind {
      /** At each rest of the app. */
      NEVER,
      /** When the app publishes. The goal is a fact that the host has no output for. */
      OUTPUT,
      /** When the whole host is at rest. */
      POLICY
    }
  }
}
