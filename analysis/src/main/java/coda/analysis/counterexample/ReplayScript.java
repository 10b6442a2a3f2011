package coda.analysis.counterexample;

import static java.util.stream.Collectors.joining;

import coda.analysis.Failure;
import coda.analysis.logic.State;
import coda.analysis.model.Model;
import coda.analysis.program.Activation;
import coda.analysis.program.Findings;
import coda.analysis.program.FiniteDomainVariable;
import coda.context.syntax.Fact;
import coda.lang.history.AppHistory;
import coda.support.text.Durations;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Tells a counterexample as commands of the console. They make the host's changes, wait for the
 * timers and name the events; which {@code on} handlers run, and which branches, is up to the app.
 */
final class ReplayScript {
  private final Model model;
  private final List<String> before = new ArrayList<>();
  private final List<String> after = new ArrayList<>();
  private State state;
  private long millis;
  private boolean started;

  private ReplayScript(Model model) {
    this.model = model;
    this.state = model.program().variables.now();
    this.started = model.input().started();
  }

  static Failure.Replay of(Model model, Findings.Counterexample counterexample) {
    ReplayScript script = new ReplayScript(model);
    for (Findings.Episode episode : counterexample.episodes()) {
      script.moveHost(episode.entry());
      script.started |= episode.activation().kind() != Activation.Kind.SETUP;
      Optional.ofNullable(episode.activation().handler())
          .map(AppHistory.Handler::period)
          .ifPresent(script::awaitTick);
      Optional.ofNullable(episode.activation().handler())
          .map(AppHistory.Handler::event)
          .ifPresent(event -> script.after.add("emit " + event));
    }
    if (counterexample instanceof Findings.Broken broken) {
      script.moveHost(broken.state());
    }
    return new Failure.Replay(script.before, script.after, Failure.Status.UNTRIED);
  }

  /** All host variables turn in one change, since a constraint may forbid each state in between. */
  private void moveHost(State to) {
    List<Fact> come = new ArrayList<>();
    List<Fact> gone = new ArrayList<>();
    for (FiniteDomainVariable hostVariable : model.witnesses().changedBetween(state, to)) {
      List<Fact> fresh = model.witnesses().factsOf(hostVariable, to);
      come.addAll(fresh);
      gone.addAll(fresh.isEmpty() ? model.witnesses().factsOf(hostVariable, state) : List.of());
    }
    state = to;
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
}
