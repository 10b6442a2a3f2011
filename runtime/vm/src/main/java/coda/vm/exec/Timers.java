package coda.vm.exec;

import static java.util.Objects.requireNonNull;

import coda.context.Span;
import coda.context.calendar.Schedule;
import coda.context.calendar.Schedule.Occurrence;
import coda.context.calendar.Site;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The timers of one app, in a priority queue by the logical time at which each is due.
 *
 * <p>A periodic timer knows only that time. A daily timer waits for a wall time, so it is
 * {@linkplain #rearm armed again} when the clock is set. It remembers the days that it has run for,
 * and so runs for none of them twice.
 */
public final class Timers {
  /** How many runs a daily timer remembers. */
  private static final int MAX_DAYS_SERVED = 366;

  /** A timer this fast is due after any restart, so its ticks are not worth a write each. */
  private static final long MAX_UNSTORED_PERIOD = 1000;

  /** The time and the place that timers go by. */
  public interface Clock {
    /** Returns the logical time. */
    long now();

    /** Returns the wall time. */
    Instant instant();

    Site site();
  }

  /** The next run of a timer, with the place of its handler. */
  public record NextRun(Schedule schedule, Span place, long due) {}

  /** A timer as it stands between two runs. */
  private sealed interface State {
    long due();
  }

  private record Counting(long due) implements State {}

  /**
   * The state of a daily timer.
   *
   * @param since it owes no run of this instant or before
   * @param served the days of its latest runs, the oldest first
   * @param next null if it will never run
   */
  private record Waiting(long due, Instant since, List<LocalDate> served, @Nullable Occurrence next)
      implements State {}

  /** The key is the schedule, and a number among the app's timers that share it. */
  private record Timer(int order, String key, Handler.OnTick handler, State state) {
    Timer with(State next) {
      return new Timer(order, key, handler, next);
    }
  }

  private final Clock clock;
  private final Queue<Timer> queue =
      new PriorityQueue<>(
          Comparator.<Timer>comparingLong(timer -> timer.state.due())
              .thenComparingInt(Timer::order));
  private long dropped;

  /** Whether a daily run came while the app was not running, and may yet be made up. */
  private boolean owesRuns;

  private boolean hasChanged = true;

  /** Starts some timers. Each that an earlier run of the app had too goes on from its memory. */
  Timers(List<Handler.OnTick> handlers, TimerMemory memory, Clock clock) {
    this.clock = clock;
    Map<Schedule, Integer> counts = new HashMap<>();
    for (Handler.OnTick handler : handlers) {
      String key = handler.schedule + " #" + counts.merge(handler.schedule, 1, Integer::sum);
      List<Long> numbers = memory.timers().getOrDefault(key, List.of());
      queue.add(new Timer(queue.size(), key, handler, resume(handler.schedule, numbers)));
    }
  }

  private State resume(Schedule schedule, List<Long> numbers) {
    if (schedule instanceof Schedule.Daily daily) {
      return numbers.isEmpty()
          ? arm(daily, clock.instant(), List.of())
          : arm(
              daily,
              Instant.ofEpochMilli(numbers.get(0)),
              numbers.stream().skip(1).map(LocalDate::ofEpochDay).toList());
    }
    long period = ((Schedule.Periodic) schedule).period().toMillis();
    long fresh = after(clock.now(), period);
    long due = numbers.isEmpty() ? fresh : Math.min(numbers.get(0), fresh);
    // Of the ticks that fell due in the meantime, only the last is left.
    return new Counting(due + Math.max(0, clock.now() - due) / period * period);
  }

  /**
   * Returns what {@link #resume} takes: when a periodic timer is due; or since when a daily one
   * waits, and its days.
   */
  private static List<Long> numbersOf(State state) {
    return state instanceof Waiting waiting
        ? Stream.concat(
                Stream.of(waiting.since.toEpochMilli()),
                waiting.served.stream().map(LocalDate::toEpochDay))
            .toList()
        : List.of(state.due());
  }

  private static long after(long time, long period) {
    return period > Scheduler.NEVER - time ? Scheduler.NEVER : time + period;
  }

  /** Waits for the first run that is neither too late nor for a day that has had one. */
  private Waiting arm(Schedule.Daily daily, Instant since, List<LocalDate> served) {
    Instant now = clock.instant();
    Instant tooLate = now.minus(Schedule.Daily.GRACE);
    Instant from = since.isAfter(now) ? now : since.isBefore(tooLate) ? tooLate : since;
    Optional<Occurrence> next = daily.next(from, clock.site());
    while (next.isPresent() && served.contains(next.get().day())) {
      next = daily.next(next.get().instant(), clock.site());
    }
    long due =
        next.map(run -> clock.now() + run.instant().toEpochMilli() - now.toEpochMilli())
            .orElse(Scheduler.NEVER);
    return new Waiting(due, from, served, next.orElse(null));
  }

  /** Returns the time at which a timer is next due, or {@link Scheduler#NEVER}. */
  public long nextTick() {
    return queue.isEmpty() ? Scheduler.NEVER : queue.element().state.due();
  }

  /** Returns the next run of each timer that has one. */
  public List<NextRun> nextRuns() {
    return queue.stream()
        .filter(timer -> timer.state.due() != Scheduler.NEVER)
        .sorted(Comparator.comparingInt(Timer::order))
        .map(timer -> new NextRun(timer.handler.schedule, timer.handler.span, timer.state.due()))
        .toList();
  }

  /** Returns how many ticks came while the app was not running, or were passed over. */
  public long droppedTicks() {
    return dropped;
  }

  /** Takes the tick that is due first, and returns its handler if that is to run. */
  Optional<Handler.OnTick> take(boolean running) {
    Timer timer = queue.remove();
    boolean runs =
        timer.state instanceof Waiting waiting
            ? takeDaily(timer, waiting, running)
            : takePeriodic(timer, running);
    dropped += runs ? 0 : 1;
    return runs ? Optional.of(timer.handler) : Optional.empty();
  }

  private boolean takePeriodic(Timer timer, boolean running) {
    long period = ((Schedule.Periodic) timer.handler.schedule).period().toMillis();
    // Only a clock that jumps leaves a timer more than one tick behind.
    long missed = (clock.now() - timer.state.due()) / period;
    dropped += missed;
    queue.add(timer.with(new Counting(after(timer.state.due() + missed * period, period))));
    hasChanged |= period > MAX_UNSTORED_PERIOD;
    return running;
  }

  private boolean takeDaily(Timer timer, Waiting state, boolean running) {
    Schedule.Daily daily = (Schedule.Daily) timer.handler.schedule;
    Occurrence run = requireNonNull(state.next);
    if (!running || !run.instant().plus(Schedule.Daily.GRACE).isAfter(clock.instant())) {
      // It keeps the time since which it waits, so that arming it again finds this run.
      Waiting later = arm(daily, run.instant(), state.served);
      queue.add(timer.with(new Waiting(later.due, state.since, state.served, later.next)));
      owesRuns |= !running;
      return false;
    }
    List<LocalDate> served =
        Stream.concat(state.served.stream(), Stream.of(run.day()))
            .skip(Math.max(0, state.served.size() + 1 - MAX_DAYS_SERVED))
            .toList();
    queue.add(timer.with(arm(daily, run.instant(), served)));
    hasChanged = true;
    return true;
  }

  /**
   * Works out again when each daily timer is due, after the clock has been set or the host moved.
   */
  public void rearm() {
    List<Timer> timers = List.copyOf(queue);
    queue.clear();
    for (Timer timer : timers) {
      queue.add(
          timer.state instanceof Waiting state
              ? timer.with(arm((Schedule.Daily) timer.handler.schedule, state.since, state.served))
              : timer);
    }
  }

  /**
   * Makes the daily runs due that the app has just missed, now that it runs again. Tells whether it
   * missed any.
   */
  public boolean makeUp() {
    boolean owed = owesRuns;
    if (owed) {
      owesRuns = false;
      rearm();
    }
    return owed;
  }

  /** Returns what a later run of the app needs, to go on with these timers. */
  public TimerMemory memory() {
    Map<String, List<Long>> timers = new TreeMap<>();
    queue.forEach(timer -> timers.put(timer.key, numbersOf(timer.state)));
    return new TimerMemory(timers);
  }

  /** Tells whether the {@link #memory} is worth storing again since this was last asked. */
  public boolean takeChanged() {
    boolean changed = hasChanged;
    hasChanged = false;
    return changed;
  }

  Runnable checkpoint() {
    List<Timer> timers = List.copyOf(queue);
    long droppedThen = dropped;
    boolean owedThen = owesRuns;
    return () -> {
      queue.clear();
      queue.addAll(timers);
      dropped = droppedThen;
      owesRuns = owedThen;
    };
  }
}
