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
import coda.analysis.program.Monitor;
import coda.analysis.program.StateVariables;
import coda.context.Span;
import coda.context.calendar.Schedule;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.lang.history.AppHistory;
import coda.support.text.Durations;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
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

  /** The facts that one command tells and retracts. */
  private record HostChange(List<Fact> come, List<Fact> gone) {
    String literals() {
      return Stream.concat(
              come.stream().map(Fact::toString), gone.stream().map(fact -> "not " + fact))
          .distinct()
          .collect(joining(", "));
    }

    String asClause() {
      return come.isEmpty() && gone.isEmpty() ? "" : " with " + literals();
    }
  }

  private final Model model;
  private final ExampleValues examples;
  private final HostTimeline host;
  private final List<String> before = new ArrayList<>();
  private final List<String> after = new ArrayList<>();

  /**
   * The variables of the memory of time that the commands so far have made true, and that only
   * waiting makes false.
   */
  private final Set<Formula> wasRecent = new HashSet<>();

  private State waitedIn;

  /** The state whose facts the commands so far have given the host. */
  private State told;

  final ClockScript clock;
  private boolean started;

  ReplayScript(Model model, ExampleValues examples) {
    this.model = model;
    this.examples = examples;
    this.host = new HostTimeline(model, examples);
    this.started = model.input().started();
    this.clock = new ClockScript(model, examples, this::add);
    this.waitedIn = model.program().variables.now();
    this.told = waitedIn;
  }

  static Failure.Replay of(
      Model model, Findings.Counterexample counterexample, ExampleValues examples) {
    ReplayScript script = new ReplayScript(model, examples);
    Findings.Episode previous = null;
    for (Findings.Episode episode : counterexample.episodes()) {
      if (episode.activation().kind() == Activation.Kind.RESTART
          && script.started
          && script.staysAsLastSeen(episode.entry())) {
        script.restart(script.preparePast(episode.entry(), script.told), episode.entry());
        previous = episode;
        continue;
      }
      boolean restarts = script.startForPast(episode.entry());
      script.moveHost(episode.entry(), script.causesOf(episode));
      // A timer sets the clock once it has waited.
      if (scheduleOf(episode) == null) {
        script.clock.moveTo(episode.entry());
      }
      if (restarts) {
        script.add("restart");
      }
      script.started |= episode.activation().kind() != Activation.Kind.SETUP;
      script.trigger(episode, previous);
      previous = episode;
    }
    if (counterexample instanceof Findings.Broken broken) {
      script.startForPast(broken.state());
      script.moveHost(broken.state(), new BitSet());
      script.clock.moveTo(broken.state());
    }
    return script.replay();
  }

  Failure.Replay replay() {
    if (before.stream().noneMatch(command -> command.startsWith("clock "))) {
      clock.opening().ifPresent(command -> before.add(0, command));
    }
    return new Failure.Replay(before, after, Failure.Status.UNTRIED);
  }

  /** Notes that the app has been loaded, so that later commands come after that. */
  void start() {
    started = true;
  }

  /**
   * Time passes only for an app that is loaded. So this loads the app early, if a state before its
   * start has a past, and tells whether it has done so.
   */
  private boolean startForPast(State state) {
    StateVariables variables = model.program().variables;
    boolean early = !started && state.differences(variables.now()).intersects(variables.ofMemory);
    started |= early;
    return early;
  }

  void add(String command) {
    (started ? after : before).add(command);
  }

  /**
   * Keeps the host down for at least some time, in which it goes to a state. No app sees that
   * change before it starts again.
   */
  void restart(Duration least, State to) {
    Duration down = clock.passUntil(least, to);
    add(
        "restart"
            + (down.isZero() ? "" : " after " + Durations.write(down))
            + changeTo(to).asClause());
    clock.moveTo(to);
  }

  /**
   * While a host is down, each atom is taken to stay as it was. So one that changes meanwhile
   * cannot have been so for long.
   */
  private boolean staysAsLastSeen(State to) {
    return model.context().monitors().stream()
        .allMatch(
            monitor -> {
              boolean holds = model.program().holds(monitor.atom().may(), to);
              return holds
                      == model
                          .program()
                          .holds(
                              monitor.atom().may(), to.with(model.program().variables.ofHost, told))
                  || (holds
                      ? monitor.heldFor().values().stream().noneMatch(bit -> to.get(bit.variable))
                      : monitor.heldWithin().values().stream()
                          .allMatch(bit -> to.get(bit.variable)));
            });
  }

  /** Lets some time pass, and changes the host's facts at the very instant at which it ends. */
  void changeFactsAfter(Duration wait, State to) {
    if (wait.isZero()) {
      changeFacts(to);
    } else {
      clock.pass(wait);
      add("advance " + Durations.write(wait) + changeTo(to).asClause());
    }
  }

  /** Brings about the tick or the event of a handler in a state, and tells whether it has one. */
  boolean stimulate(Activation activation, State state) {
    AppHistory.Handler handler = requireNonNull(activation.handler());
    if (handler.schedule() != null) {
      clock.awaitTick(handler.schedule(), state);
    } else if (handler.isCall()) {
      after.add(
          "call "
              + handler.event()
              + " "
              + fields(activation)
              + new HostChange(host.allGivenIn(state), List.of()).asClause());
    } else if (handler.event() != null) {
      after.add("emit " + handler.event() + " " + fields(activation));
    }
    return handler.schedule() != null || handler.event() != null;
  }

  private static @Nullable Schedule scheduleOf(Findings.Episode episode) {
    AppHistory.Handler handler = episode.activation().handler();
    return handler == null ? null : handler.schedule();
  }

  private void trigger(Findings.Episode episode, Findings.@Nullable Episode previous) {
    if (episode.activation().kind() == Activation.Kind.RESTART) {
      after.add("restart");
    } else if (episode.activation().handler() != null
        && !stimulate(episode.activation(), episode.entry())
        && previous != null
        && previous.activation().handler() != null) {
      rearm(episode, previous);
    }
  }

  /**
   * An {@code on} handler runs when its goal starts to hold. If it has held all along, the host
   * makes it stop for a moment.
   */
  private void rearm(Findings.Episode episode, Findings.Episode previous) {
    State entry = episode.entry();
    List<Formula> guards = guardsOf(episode);
    if (!holdAll(guards, previous.entry()) || !holdAll(guards, previous.end())) {
      return;
    }
    neighbour(entry, guards, false)
        .ifPresent(
            lull -> {
              changeFacts(lull);
              clock.moveTo(lull);
              changeFacts(entry);
              clock.moveTo(entry);
            });
  }

  /**
   * Finds a state that differs in one fact of the host, and in which some formulas all hold, or do
   * not.
   */
  private Optional<State> neighbour(State state, List<Formula> formulas, boolean allHold) {
    BooleanProgram program = model.program();
    BitSet support = Formula.support(formulas);
    return program.host.hostVariables().stream()
        .filter(
            variable ->
                !variable.isComparison()
                    && variable.memory().isEmpty()
                    && variable.variables.intersects(support))
        .flatMap(
            variable ->
                IntStream.range(0, variable.values.size())
                    .mapToObj(value -> variable.withValue(state, value)))
        .limit(MAX_TRIES)
        .filter(
            other ->
                holdAll(formulas, other) == allHold && holdAll(program.host.constraints(), other))
        .findFirst();
  }

  /** Returns the guards by which a handler's goal holds as an episode begins. */
  private List<Formula> guardsOf(Findings.Episode episode) {
    return episode.activation().procedure().locations.stream()
        .flatMap(location -> location.choices.stream())
        .filter(choice -> choice.getKey().equals(triggerOf(episode.activation())))
        .map(Map.Entry::getValue)
        .filter(guard -> model.program().holds(guard, episode.entry()))
        .toList();
  }

  /**
   * Returns the variables of the host whose change sets off an {@code on} handler at once, and that
   * need not have held for some time.
   */
  private BitSet causesOf(Findings.Episode episode) {
    BitSet causes = new BitSet();
    AppHistory.Handler handler = episode.activation().handler();
    if (handler == null || handler.schedule() != null || handler.event() != null) {
      return causes;
    }
    BitSet read = Formula.support(guardsOf(episode));
    BitSet lasting =
        Formula.support(
            model.context().monitors().stream()
                .filter(
                    monitor ->
                        monitor.heldFor().values().stream()
                            .anyMatch(bit -> episode.entry().get(bit.variable)))
                .map(monitor -> monitor.atom().may())
                .toList());
    if (!read.intersects(model.program().variables.ofMemory)) {
      model.program().host.hostVariables().stream()
          .map(variable -> variable.variables)
          .filter(bits -> bits.intersects(read) && !bits.intersects(lasting))
          .forEach(causes::or);
    }
    return causes;
  }

  private static Span triggerOf(Activation activation) {
    return requireNonNull(activation.handler()).trigger().goal().span();
  }

  private boolean holdAll(List<Formula> formulas, State state) {
    return formulas.stream().allMatch(formula -> model.program().holds(formula, state));
  }

  /**
   * Brings about a state of the host, with the past that the memory of time tells of.
   *
   * @param last the variables that should change only once that time has passed
   */
  private void moveHost(State to, BitSet last) {
    State postponed = to.with(last, told);
    State early = holdAll(model.program().host.constraints(), postponed) ? postponed : to;
    Duration wait = preparePast(to, early);
    if (!wait.isZero()) {
      changeFacts(early);
      clock.moveTo(to);
      clock.advance(wait);
    }
    changeFacts(to);
  }

  /**
   * Makes each atom that a state remembers hold for a moment, by a change from some other state.
   * Returns how long to wait then.
   */
  private Duration preparePast(State to, State early) {
    Duration wait = Duration.ZERO;
    for (Monitor monitor : started ? model.context().monitors() : List.<Monitor>of()) {
      boolean holds = model.program().holds(monitor.atom().may(), to);
      if (!holds && monitor.heldWithin().values().stream().anyMatch(bit -> to.get(bit.variable))) {
        neighbour(early, List.of(monitor.atom().sure()), true)
            .ifPresent(
                past -> {
                  changeFacts(past);
                  clock.moveTo(past);
                  wasRecent.addAll(monitor.heldWithin().values());
                });
      }
      for (Duration time : timesRunOut(monitor, holds, to)) {
        wait = time.compareTo(wait) > 0 ? time : wait;
      }
    }
    if (wait.isZero() || to.with(model.program().variables.ofApp, waitedIn).equals(waitedIn)) {
      return Duration.ZERO;
    }
    waitedIn = to;
    return wait;
  }

  /** Returns the durations that must pass for a monitor to be as a state has it. */
  private List<Duration> timesRunOut(Monitor monitor, boolean holds, State state) {
    Stream<Map.Entry<Duration, Formula>> own =
        holds
            ? monitor.heldFor().entrySet().stream()
                .filter(time -> state.get(time.getValue().variable))
            : monitor.heldWithin().entrySet().stream()
                .filter(
                    time ->
                        !state.get(time.getValue().variable)
                            && wasRecent.contains(time.getValue()));
    Stream<Map.Entry<Duration, Formula>> watched =
        monitor.watchedFor().stream()
            .flatMap(times -> times.entrySet().stream())
            .filter(
                time ->
                    state.get(time.getValue().variable)
                        && time.getKey().toMillis() > clock.millis());
    List<Duration> times = Stream.concat(own, watched).map(Map.Entry::getKey).toList();
    for (Formula bit : monitor.heldWithin().values()) {
      if (holds || state.get(bit.variable)) {
        wasRecent.add(bit);
      } else {
        wasRecent.remove(bit);
      }
    }
    return times;
  }

  /**
   * All host variables but those of the clock turn in one change, since a constraint may forbid
   * each state in between.
   */
  void changeFacts(State to) {
    HostChange change = changeTo(to);
    Set<Predicate> outputs = model.input().host().outputs();
    if (Stream.concat(change.come.stream(), change.gone.stream())
        .anyMatch(fact -> outputs.contains(fact.predicate()))) {
      add("pretend " + change.literals());
    } else if (!change.come.isEmpty()) {
      add("tell " + change.literals());
    } else if (!change.gone.isEmpty()) {
      add(change.gone.stream().map(Fact::toString).collect(joining(", ", "retract ", "")));
    }
  }

  private HostChange changeTo(State to) {
    List<Fact> come = new ArrayList<>();
    List<Fact> gone = new ArrayList<>();
    BitSet ofMemory = model.program().variables.ofMemory;
    told = to;

    for (HostTimeline.Change change :
        host.moveTo(to.with(ofMemory, model.program().variables.now()))) {
      if (change.variable().ofClock().isPresent()) {
        continue;
      }
      come.addAll(change.come());
      // Telling a member of a oneof retracts the present one.
      if (change.come().isEmpty() || change.variable().isVolatile()) {
        gone.addAll(change.gone());
      }
    }
    gone.removeAll(Set.copyOf(come));
    return new HostChange(come, gone);
  }

  /** Returns the fields of an event that the model tells apart, as a JSON object. */
  private String fields(Activation activation) {
    return object(activation.values().keySet(), "", activation);
  }

  /** Writes the record at a prefix, given the paths below it, such as {@code at.room}. */
  private String object(Collection<String> paths, String prefix, Activation activation) {
    Map<String, List<String>> byLabel =
        paths.stream()
            .collect(
                Collectors.groupingBy(
                    path -> path.substring(prefix.length()).replaceFirst("\\..*", ""),
                    LinkedHashMap::new,
                    Collectors.toList()));
    StringJoiner object = new StringJoiner(", ", "{", "}");
    byLabel.forEach(
        (label, below) -> {
          Object value = activation.values().get(prefix + label);
          object.add(
              quoted(label)
                  + ": "
                  + (value == null
                      ? object(below, prefix + label + ".", activation)
                      : json(examples.of(value))));
        });
    return object.toString();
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
