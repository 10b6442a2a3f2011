package coda.analysis.counterexample;

import coda.analysis.ground.AbstractFact;
import coda.analysis.logic.Formula;
import coda.analysis.logic.State;
import coda.analysis.model.Model;
import coda.analysis.program.FiniteDomainVariable;
import coda.context.calendar.InstantSearch;
import coda.context.calendar.Schedule;
import coda.context.calendar.Site;
import coda.context.syntax.ClockPredicate;
import coda.context.syntax.Fact;
import coda.support.text.Durations;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Writes the commands of a replay that move the clock. No fact of the clock can be told, so this
 * finds an instant at which the facts hold, and sets the clock to it. To advance that far would run
 * timers that the trace does not have.
 */
final class ClockScript {
  private static final Duration SECOND = Duration.ofSeconds(1);
  private static final int MAX_OCCURRENCES = 370;

  private final Model model;
  private final ExampleValues examples;
  private final Consumer<String> commands;
  private final Site site;
  private final Map<ClockPredicate, FiniteDomainVariable> variables =
      new EnumMap<>(ClockPredicate.class);

  /** The wall time and the logical time that the commands so far lead to. */
  private Instant instant;

  private long millis;

  private boolean isUsed;

  ClockScript(Model model, ExampleValues examples, Consumer<String> commands) {
    this.model = model;
    this.examples = examples;
    this.commands = commands;
    this.site = model.input().host().clock().site();
    this.instant = model.input().host().clock().instant();
    for (FiniteDomainVariable variable : model.program().host.hostVariables()) {
      variable.ofClock().ifPresent(predicate -> variables.put(predicate, variable));
    }
  }

  /** Returns the command that the others count from, if the calendar matters. */
  Optional<String> opening() {
    return isUsed || !variables.isEmpty()
        ? Optional.of(site.clockCommand(model.input().host().clock().instant()))
        : Optional.empty();
  }

  /** Sets the clock so that its facts are those of a state, unless they are already. */
  void moveTo(State state) {
    if (!exactly(state).accepts(instant)) {
      find(state).ifPresent(this::set);
    }
  }

  /** Waits for a timer, which is to run in a state. */
  void awaitTick(Schedule schedule, State state) {
    if (schedule instanceof Schedule.Periodic periodic) {
      awaitPeriod(periodic.period().toMillis(), state);
    } else {
      isUsed = true;
      awaitDay((Schedule.Daily) schedule, state);
    }
  }

  /** The clock is set at the last moment, so that it is still in the wanted minute at the tick. */
  private void awaitPeriod(long period, State state) {
    Duration wait = Duration.ofMillis(period - millis % period);
    Optional<Instant> wanted =
        exactly(state).accepts(instant.plus(wait)) ? Optional.empty() : find(state);
    if (wanted.isPresent() && wait.compareTo(SECOND) > 0) {
      advance(wait.minus(SECOND));
      wait = SECOND;
    }
    wanted.ifPresent(this::set);
    advance(wait);
  }

  /** Takes the first run that is on time in the state; or else one that is made up late in it. */
  private void awaitDay(Schedule.Daily daily, State state) {
    List<Instant> runs =
        Stream.iterate(
                daily.next(instant, site),
                Optional::isPresent,
                run -> daily.next(run.orElseThrow().instant(), site))
            .limit(MAX_OCCURRENCES)
            .map(run -> run.orElseThrow().instant())
            .toList();
    InstantSearch search = roughly(state);
    Optional<Instant> onTime = runs.stream().filter(search::accepts).findFirst();
    Optional<Instant> late =
        onTime.isPresent()
            ? Optional.empty()
            : runs.stream()
                .flatMap(
                    run ->
                        LongStream.range(1, Schedule.Daily.GRACE.toMinutes())
                            .mapToObj(minutes -> run.plusSeconds(60 * minutes)))
                .filter(search::accepts)
                .findFirst();
    if (late.isPresent()) {
      set(late.get());
    } else if (!runs.isEmpty()) {
      set(onTime.orElse(runs.get(0)).minus(SECOND));
      advance(SECOND);
    }
  }

  /**
   * The very facts that the trace names are best. If those never hold together, others that the
   * program takes alike may.
   */
  private Optional<Instant> find(State state) {
    InstantSearch exact = exactly(state);
    FiniteDomainVariable date = variables.get(ClockPredicate.DATE);
    Instant start = date == null ? instant : exact.startOfYear(examples.of(date, state).get(0));
    return exact.from(start).or(() -> roughly(state).from(start));
  }

  private InstantSearch exactly(State state) {
    return search(variable -> examples.of(variable, state)::contains);
  }

  /**
   * Accepts the facts of each region that no condition of the program tells from the state's own.
   */
  private InstantSearch roughly(State state) {
    List<Formula> conditions = model.program().conditions();
    List<Boolean> truths = truthsIn(conditions, state);
    return search(
        variable -> {
          List<Fact> named = examples.of(variable, state);
          List<AbstractFact> alike =
              IntStream.range(0, variable.values.size())
                  .filter(
                      value ->
                          truthsIn(conditions, variable.withValue(state, value)).equals(truths))
                  .mapToObj(value -> variable.values.get(value).orElseThrow())
                  .toList();
          return fact ->
              named.contains(fact) || alike.stream().anyMatch(region -> region.contains(fact));
        });
  }

  private List<Boolean> truthsIn(List<Formula> conditions, State state) {
    return conditions.stream().map(condition -> model.program().holds(condition, state)).toList();
  }

  private InstantSearch search(Function<FiniteDomainVariable, Predicate<Fact>> test) {
    Map<ClockPredicate, Predicate<Fact>> wanted = new EnumMap<>(ClockPredicate.class);
    variables.forEach((predicate, variable) -> wanted.put(predicate, test.apply(variable)));
    return new InstantSearch(site, wanted);
  }

  private void set(Instant to) {
    if (!to.equals(instant)) {
      instant = to;
      commands.accept(site.clockCommand(to));
    }
  }

  /** Returns the logical time that the commands so far lead to. */
  long millis() {
    return millis;
  }

  void advance(Duration time) {
    pass(time);
    commands.accept("advance " + Durations.write(time));
  }

  /** Notes that a command of the caller's takes some time. */
  void pass(Duration time) {
    instant = instant.plus(time);
    millis += time.toMillis();
  }

  /**
   * Lets at least some time pass with the host down, until the clock's facts are those of a state.
   * Returns how long that is.
   */
  Duration passUntil(Duration least, State state) {
    pass(least);
    Duration more =
        exactly(state).accepts(instant)
            ? Duration.ZERO
            : find(state)
                .filter(instant::isBefore)
                .map(wanted -> Duration.between(instant, wanted))
                .orElse(Duration.ZERO);
    pass(more);
    return least.plus(more);
  }
}
