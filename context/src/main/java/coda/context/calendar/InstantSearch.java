package coda.context.calendar;

import coda.context.syntax.ClockPredicate;
import coda.context.syntax.Fact;
import coda.support.text.TimesOfDay;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds an instant at which the clock has some wanted facts. It tries days in order, and then the
 * minutes of each day that fits. The search is bounded, since the envelope allows facts that never
 * hold together, such as the 31st of February or the sun overhead at midnight.
 *
 * @param wanted a test for the fact of each predicate that matters
 */
public record InstantSearch(Site site, Map<ClockPredicate, Predicate<Fact>> wanted) {
  /** Dates and weekdays repeat after 28 years. */
  private static final int MAX_DAYS = 28 * 366;

  /** The sun changes little in this many days, and a step of this size meets each weekday. */
  private static final int DAYS_BETWEEN_TRIES = 8;

  private static final int MAX_TRIES = 366 / DAYS_BETWEEN_TRIES + 2;

  /** Tells whether the clock has the wanted facts at an instant. */
  public boolean accepts(Instant instant) {
    return fits(instant, ClockPredicate.values());
  }

  private boolean fits(Instant instant, ClockPredicate... predicates) {
    return Stream.of(predicates)
        .allMatch(
            each -> {
              Predicate<Fact> test = wanted.get(each);
              return test == null || test.test(ClockReading.factAt(each, instant, site));
            });
  }

  /** Returns the start of an accepted minute, from that of an instant on. */
  public Optional<Instant> from(Instant start) {
    Instant earliest = start.truncatedTo(ChronoUnit.MINUTES);
    LocalDate first = site.local(start).toLocalDate();
    for (int ahead = 0, tries = 0; ahead < MAX_DAYS && tries < MAX_TRIES; ahead++) {
      LocalDateTime midnight = first.plusDays(ahead).atStartOfDay();
      if (!fits(
          site.firstShowing(midnight.with(LocalTime.NOON)),
          ClockPredicate.WEEKDAY,
          ClockPredicate.DATE)) {
        continue;
      }
      Optional<Instant> found =
          IntStream.range(0, TimesOfDay.MINUTES_PER_DAY)
              .mapToObj(minute -> site.firstShowing(midnight.plusMinutes(minute)))
              .filter(instant -> !instant.isBefore(earliest) && Site.isInCalendar(instant))
              .filter(this::accepts)
              .findFirst();
      if (found.isPresent()) {
        return found;
      }
      // The first day may only have been too far gone.
      ahead += tries++ == 0 ? 0 : DAYS_BETWEEN_TRIES - 1;
    }
    return Optional.empty();
  }

  /** Returns the start of the year of a fact of {@link ClockPredicate#DATE}, to search from. */
  public Instant startOfYear(Fact date) {
    int year = date.values().get(0).toDecimal().intValue();
    return site.firstShowing(LocalDate.of(year, 1, 1).atStartOfDay());
  }
}
