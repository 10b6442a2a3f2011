package coda.analysis.counterexample;

import coda.analysis.Failure;
import coda.analysis.logic.Formula;
import coda.analysis.logic.State;
import coda.analysis.model.Model;
import coda.analysis.program.Monitor;
import coda.analysis.rest.Move;
import coda.analysis.rest.ReactiveSystem;
import coda.analysis.rest.Run;
import java.time.Duration;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Tells a run of the scheduler as commands of the console. Only what comes from outside needs one.
 * Among several apps, a new one is loaded by its own command.
 */
final class RunReplay {
  private final ReactiveSystem system;
  private final ReplayScript script;
  private final List<Monitor> monitors;

  /** For each monitor, when its atom last came or went. */
  private final Map<Monitor, Duration> since = new HashMap<>();

  private State state;

  /** Whether the one app is yet to be deployed, so that commands come before it is loaded. */
  private boolean awaitsApp;

  private RunReplay(ReactiveSystem system, Model model, ExampleValues examples) {
    this.system = system;
    this.script = new ReplayScript(model, examples);
    this.monitors =
        Stream.concat(
                system.monitors().stream(),
                system.apps().stream().flatMap(app -> app.monitors().stream()))
            .toList();
    this.state = system.code().variables.now();
  }

  static Failure.Replay of(ReactiveSystem system, Model model, ExampleValues examples, Run run) {
    RunReplay replay = new RunReplay(system, model, examples);
    replay.awaitsApp =
        !system.isTogether()
            && run.steps().stream().anyMatch(step -> step.move().kind() == Move.Kind.DEPLOY);
    run.steps().forEach(replay::step);
    return replay.script.replay();
  }

  private void step(Run.Step step) {
    Move move = step.move();
    switch (move.kind()) {
      case CHANGE, RESTART -> {
        waitFor(step.after());
        script.changeFacts(RunTrace.ofHost(system, step.after()));
        script.clock.moveTo(step.after());
        if (!awaitsApp) {
          script.start();
          if (move.kind() == Move.Kind.RESTART) {
            script.add("restart");
          }
        }
      }
      case DEPLOY -> {
        if (awaitsApp) {
          script.start();
          awaitsApp = false;
        } else {
          script.add("load " + move.app().orElseThrow().name());
        }
      }
      case STOP -> script.add("unload " + move.app().orElseThrow().name());
      case TIMER, EVENT -> script.stimulate(move.code().orElseThrow(), step.after());
      default -> {}
    }
    Set<Monitor> before =
        monitors.stream()
            .filter(monitor -> system.code().holds(monitor.atom().may(), state))
            .collect(Collectors.toSet());
    state = step.after();
    monitors.stream()
        .filter(
            monitor -> system.code().holds(monitor.atom().may(), state) != before.contains(monitor))
        .forEach(monitor -> since.put(monitor, elapsed()));
  }

  private Duration elapsed() {
    return Duration.ofMillis(script.clock.millis());
  }

  /** Waits until the last of the times that run out on the way to a state has. */
  private void waitFor(State next) {
    BitSet changed = state.differences(next);
    Duration due = elapsed();
    for (Monitor monitor : monitors) {
      Duration start = since.getOrDefault(monitor, Duration.ZERO);
      due = latest(due, start, List.of(monitor.heldFor(), monitor.heldWithin()), changed);
      due = latest(due, Duration.ZERO, monitor.watchedFor(), changed);
    }
    due =
        latest(
            due,
            Duration.ZERO,
            system.apps().stream().flatMap(app -> app.watchedFor().stream()).toList(),
            changed);
    if (!due.equals(elapsed())) {
      script.clock.advance(due.minus(elapsed()));
    }
  }

  private static Duration latest(
      Duration known, Duration start, List<NavigableMap<Duration, Formula>> times, BitSet changed) {
    return times.stream()
        .flatMap(each -> each.entrySet().stream())
        .filter(time -> changed.get(time.getValue().variable))
        .map(time -> start.plus(time.getKey()))
        .reduce(known, BinaryOperator.maxBy(Comparator.<Duration>naturalOrder()));
  }
}
