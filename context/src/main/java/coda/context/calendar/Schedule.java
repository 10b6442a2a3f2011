package coda.context.calendar;

import static java.util.stream.Collectors.joining;

import coda.context.syntax.ClockPredicate;
import coda.support.text.Durations;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** When a timer runs. Each kind prints as a program writes it after {@code every}. */
public sealed interface Schedule {
  /** {@code every 5s}. It counts logical time, so setting the clock does not affect it. */
  record Periodic(Duration period) implements Schedule {
    @Override
    public String toString() {
      return Durations.write(period);
    }
  }

  /** What the time of a daily run is counted from. */
  enum Anchor {
    MIDNIGHT,
    SUNRISE,
    SUNSET
  }

  /**
   * One run of a daily schedule. An offset from the sun may put it outside the day that it is for.
   */
  record Occurrence(LocalDate day, Instant instant) {}

  /** {@code every day at 07:30} or {@code every monday, friday at sunset - 15m}. */
  record Daily(Set<DayOfWeek> days, Anchor anchor, Duration offset) implements Schedule {
    public static final Duration MAX_OFFSET = Duration.ofHours(12);

    /** A run that the clock has passed is made up, if it is less late than this. */
    public static final Duration GRACE = Duration.ofHours(1);

    /** At a pole the sun sets once a year, and may take eleven years to do so on a Monday. */
    private static final int MAX_DAYS_AHEAD = 12 * 366;

    /** Returns the first run after an instant. */
    public Optional<Occurrence> next(Instant after, Site site) {
      if (anchor != Anchor.MIDNIGHT && site.location() == null) {
        return Optional.empty();
      }
      LocalDate first = site.local(after).toLocalDate().minusDays(2);
      for (int i = 0; i < MAX_DAYS_AHEAD; i++) {
        LocalDate day = first.plusDays(i);
        Optional<Instant> run =
            days.contains(day.getDayOfWeek()) ? on(day, site) : Optional.empty();
        if (run.isPresent() && run.get().isAfter(after)) {
          return run.filter(Site::isInCalendar).map(instant -> new Occurrence(day, instant));
        }
      }
      return Optional.empty();
    }

    private Optional<Instant> on(LocalDate day, Site site) {
      if (anchor == Anchor.MIDNIGHT) {
        return Optional.of(site.firstShowing(day.atStartOfDay().plus(offset)));
      }
      return Optional.ofNullable(site.location())
          .flatMap(
              place ->
                  anchor == Anchor.SUNRISE
                      ? place.sunrise(day, site.zone())
                      : place.sunset(day, site.zone()))
          .map(instant -> instant.truncatedTo(ChronoUnit.SECONDS).plus(offset));
    }

    @Override
    public String toString() {
      String which =
          days.size() == DayOfWeek.values().length
              ? "day"
              : days.stream().sorted().map(ClockPredicate::nameOf).collect(joining(", "));
      if (anchor == Anchor.MIDNIGHT) {
        return which + " at " + LocalTime.MIDNIGHT.plus(offset);
      }
      String shift =
          offset.isZero()
              ? ""
              : (offset.isNegative() ? " - " : " + ") + Durations.write(offset.abs());
      return which + " at " + anchor.name().toLowerCase(Locale.ROOT) + shift;
    }
  }
}
