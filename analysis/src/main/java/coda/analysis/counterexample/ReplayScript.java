package coda.analysis.counterexample;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import coda.analysis.Failure;
import coda.analysis.logic.Formula;
import coda.analysis.logic.State;
import coda.analysis.model.Model;
import coda.analysis.program.Activation;
import coda.analysis.program.BooleanProgram;
import coda.analysis.program.Findings;
import coda.context.Span;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.lang.history.AppHistory;
import coda.support.text.Durations;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells a counterexample as commands of the console. They make the host's changes, wait for the
 * timers and emit the events; which {@code on} handlers run, and which branches, is up to the app.
 */
final class ReplayScript {
  /** At most this many changes of the host are tried, to make a goal stop holding. */
  private static final int MAX_TRIES = 64;

  private final Model model;
  private final ExampleValues examples;
  private final HostTimeline host;
  private final List<String> before = new ArrayList<>();
  private final List<String> after = new ArrayList<>();
  private long millis;
  private boolean started;

  private ReplayScript(Model model, ExampleValues examples) {
    this.model = model;
    this.examples = examples;
    this.host = new HostTimeline(model, examples);
    this.started = model.input().started();
  }

  static Failure.Replay of(
      Model model, Findings.Counterexample counterexample, ExampleValues examples) {
    ReplayScript script = new ReplayScript(model, examples);
    Findings.Episode previous = null;
    for (Findings.Episode episode : counterexample.episodes()) {
      script.moveHost(episode.entry());
      script.started |= episode.activation().kind() != Activation.Kind.SETUP;
      script.trigger(episode, previous);
      previous = episode;
    }
    if (counterexample instanceof Findings.Broken broken) {
      script.moveHost(broken.state());
    }
    return new Failure.Replay(script.before, script.after, Failure.Status.UNTRIED);
  }

  private void trigger(Findings.Episode episode, Findings.@Nullable Episode previous) {
    AppHistory.Handler handler = episode.activation().handler();
    if (handler == null) {
      return;
    }
    if (handler.period() != null) {
      awaitTick(handler.period());
    } else if (handler.event() != null) {
      after.add("emit " + handler.event() + " " + fields(episode.activation()));
    } else if (previous != null && previous.activation().handler() != null) {
      rearm(episode, previous);
    }
  }

  /**
   * An {@code on} handler runs when its goal starts to hold. If it has held all along, the host
   * makes it stop for a moment.
   */
  private void rearm(Findings.Episode episode, Findings.Episode previous) {
    BooleanProgram program = model.program();
    State entry = episode.entry();
    List<Formula> guards =
        episode.activation().procedure().locations.stream()
            .flatMap(location -> location.choices.stream())
            .filter(choice -> choice.getKey().equals(triggerOf(episode.activation())))
            .map(Map.Entry::getValue)
            .filter(guard -> program.holds(guard, entry))
            .toList();
    if (!holdAll(guards, previous.entry()) || !holdAll(guards, previous.end())) {
      return;
    }
    BitSet support = Formula.support(guards);
    program.host.hostVariables().stream()
        .filter(variable -> !variable.isComparison() && variable.variables.intersects(support))
        .flatMap(
            variable ->
                IntStream.range(0, variable.values.size())
                    .mapToObj(value -> variable.withValue(entry, value)))
        .limit(MAX_TRIES)
        .filter(lull -> !holdAll(guards, lull) && holdAll(program.host.constraints(), lull))
        .findFirst()
        .ifPresent(
            lull -> {
              moveHost(lull);
              moveHost(entry);
            });
  }

  private static Span triggerOf(Activation activation) {
    return requireNonNull(activation.handler()).trigger().goal().span();
  }

  private boolean holdAll(List<Formula> formulas, State state) {
    return formulas.stream().allMatch(formula -> model.program().holds(formula, state));
  }

  /** All host variables turn in one change, since a constraint may forbid each state in between. */
  private void moveHost(State to) {
    List<Fact> come = new ArrayList<>();
    List<Fact> gone = new ArrayList<>();
    for (HostTimeline.Change change : host.moveTo(to)) {
      come.addAll(change.come());
      // Telling a member of a oneof retracts the present one.
      if (change.come().isEmpty() || change.variable().isVolatile()) {
        gone.addAll(change.gone());
      }
    }
    gone.removeAll(Set.copyOf(come));
    if (!come.isEmpty()) {
      (started ? after : before)
          .add(
              Stream.concat(
                      come.stream().map(Fact::toString), gone.stream().map(fact -> "not " + fact))
                  .distinct()
                  .collect(joining(", ", "tell ", "")));
    } else if (!gone.isEmpty()) {
      (started ? after : before)
          .add(gone.stream().map(Fact::toString).collect(joining(", ", "retract ", "")));
    }
  }

  private void awaitTick(Duration period) {
    long length = Math.max(1, period.toMillis());
    long wait = length - millis % length;
    millis += wait;
    after.add("advance " + Durations.write(Duration.ofMillis(wait)));
  }

  /** Returns the fields of an event that the model tells apart, as a JSON object. */
  private String fields(Activation activation) {
    return activation.values().entrySet().stream()
        .map(field -> quoted(field.getKey()) + ": " + json(examples.of(field.getValue())))
        .collect(joining(", ", "{", "}"));
  }

  private static String json(Constant value) {
    return value instanceof Constant.Text text ? quoted(text.value()) : value.toString();
  }

  private static String quoted(String text) {
    return text.chars()
        .mapToObj(
            c ->
                c < ' ' || c == '"' || c == '\\'
                    ? "\\u%04x".formatted(c)
                    : String.valueOf((char) c))
        .collect(joining("", "\"", "\""));
  }
}
