package coda.analysis.counterexample;

import static java.util.Objects.requireNonNull;

import coda.analysis.Failure;
import coda.analysis.logic.Formula;
import coda.analysis.logic.State;
import coda.analysis.model.Model;
import coda.analysis.program.Monitor;
import coda.analysis.rest.Move;
import coda.analysis.rest.ReactiveSystem;
import coda.analysis.rest.ReactiveSystem.App;
import coda.analysis.rest.Run;
import coda.support.Escapes;
import java.time.Duration;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;

/**
 * Tells a run of the scheduler as commands of the console. Only what comes from outside needs one.
 * Among several apps, a new one is deployed by its own command.
 */
final class RunReplay {
  /** The monitors and watches of the host or of one app, and when their times began to run. */
  private final class Clocks {
    private final List<Monitor> monitors;
    private final List<NavigableMap<Duration, Formula>> watchedFor;
    private final Duration watchedSince = elapsed();

    /** For each monitor, when its atom was first seen as it was at the last rest. */
    private final Map<Monitor, Duration> since = new HashMap<>();

    private final Map<Monitor, Boolean> held = new HashMap<>();

    Clocks(List<Monitor> monitors, List<NavigableMap<Duration, Formula>> watchedFor) {
      this.monitors = monitors;
      this.watchedFor =
          Stream.concat(
                  watchedFor.stream(),
                  monitors.stream().flatMap(each -> each.watchedFor().stream()))
              .toList();
    }

    void sample() {
      for (Monitor monitor : monitors) {
        Boolean holds = system.code().holds(monitor.atom().may(), state);
        if (!holds.equals(held.put(monitor, holds))) {
          since.put(monitor, elapsed());
        }
      }
    }

    /** Returns the instant at which each of the times with a changed variable runs out. */
    Stream<Duration> endsOf(BitSet changed) {
      return Stream.concat(
          watchedFor.stream().flatMap(times -> ends(watchedSince, times, changed)),
          monitors.stream()
              .flatMap(
                  monitor ->
                      Stream.of(monitor.heldFor(), monitor.heldWithin())
                          .flatMap(
                              times ->
                                  ends(
                                      since.getOrDefault(monitor, watchedSince), times, changed))));
    }
  }

  private final ReactiveSystem system;
  private final Map<App, Model> models;
  private final ReplayScript script;
  private final Clocks ofHost;
  private final Map<App, Clocks> ofApps = new HashMap<>();
  private State state;

  /** Whether the one app is yet to be deployed, so that commands come before it is loaded. */
  private boolean awaitsApp;

  private RunReplay(
      ReactiveSystem system, Map<App, Model> models, Model model, ExampleValues examples) {
    this.system = system;
    this.models = models;
    this.script = new ReplayScript(model, examples);
    this.state = system.code().variables.now();
    this.ofHost = new Clocks(system.monitors(), List.of());
    system.apps().stream()
        .filter(app -> app.phase() != ReactiveSystem.Phase.NEW)
        .forEach(this::clocksOf);
  }

  /** Takes the model of each app, and that in which the examples are chosen. */
  static Failure.Replay of(
      ReactiveSystem system, Map<App, Model> models, Model model, ExampleValues examples, Run run) {
    RunReplay replay = new RunReplay(system, models, model, examples);
    replay.awaitsApp =
        !system.isTogether()
            && run.steps().stream().anyMatch(step -> step.move().kind() == Move.Kind.DEPLOY);
    run.steps().forEach(replay::step);
    return replay.script.replay();
  }

  private void step(Run.Step step) {
    Move move = step.move();
    if (move.kind().isStimulus()) {
      ofHost.sample();
    }
    switch (move.kind()) {
      case CHANGE -> {
        script.changeFactsAfter(
            untilTimesRunOut(step.after()), RunTrace.ofHost(system, step.after()));
        script.clock.moveTo(step.after());
        if (!awaitsApp) {
          script.start();
        }
      }
      case RESTART ->
          script.restart(untilTimesRunOut(step.after()), RunTrace.ofHost(system, step.after()));
      case DEPLOY -> {
        if (awaitsApp) {
          script.start();
          awaitsApp = false;
        } else {
          script.add("deploy " + fileOf(move));
        }
      }
      case STOP -> {
        script.add("unload " + fileOf(move));
        ofApps.remove(move.app().orElseThrow());
      }
      case TIMER, EVENT -> script.stimulate(move.code().orElseThrow(), step.after());
      default -> {}
    }
    state = step.after();
    if (move.kind() == Move.Kind.PASS || move.kind() == Move.Kind.PUBLISH) {
      move.app().ifPresent(app -> clocksOf(app).sample());
    } else if (move.kind() == Move.Kind.DEPLOY) {
      ofApps.remove(move.app().orElseThrow());
    }
  }

  /** An app begins to watch at its first rest. */
  private Clocks clocksOf(App app) {
    return ofApps.computeIfAbsent(app, key -> new Clocks(app.monitors(), app.watchedFor()));
  }

  private String fileOf(Move move) {
    String file =
        requireNonNull(models.get(move.app().orElseThrow())).input().app().source().name();
    return file.matches("[\\w./-]*\\w") ? file : Escapes.quoted(file);
  }

  private Duration elapsed() {
    return Duration.ofMillis(script.clock.millis());
  }

  /** Returns how long it is until the last of the times that run out on the way to a state has. */
  private Duration untilTimesRunOut(State next) {
    BitSet changed = state.differences(next);
    return Stream.concat(Stream.of(ofHost), ofApps.values().stream())
        .flatMap(clocks -> clocks.endsOf(changed))
        .reduce(elapsed(), BinaryOperator.maxBy(Comparator.<Duration>naturalOrder()))
        .minus(elapsed());
  }

  private static Stream<Duration> ends(
      Duration start, NavigableMap<Duration, Formula> times, BitSet changed) {
    return times.entrySet().stream()
        .filter(time -> changed.get(time.getValue().variable))
        .map(time -> start.plus(time.getKey()));
  }
}
