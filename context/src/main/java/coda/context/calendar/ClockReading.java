package coda.context.calendar;

import coda.context.syntax.ClockPredicate;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneOffsetTransition;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The fact that one of the clock's predicates has for a while. Knowing when it ends lets a host
 * sleep until then.
 *
 * @param until the first instant at which it may be another
 */
public record ClockReading(Fact fact, Instant from, Instant until) {
  private static final Duration MINUTE = Duration.ofMinutes(1);
  private static final Duration DAY = Duration.ofDays(1);

  /** Reads a predicate at an instant. */
  public static ClockReading of(ClockPredicate predicate, Instant instant, Site site) {
    Fact fact = factAt(predicate, instant, site);
    if (!instant.isBefore(Site.LAST)) {
      return new ClockReading(fact, instant, Instant.MAX);
    }
    ZonedDateTime local = site.local(instant);
    Instant until =
        switch (predicate) {
          case TIME -> endOf(MINUTE, local);
          case WEEKDAY, DATE -> endOf(DAY, local);
          case SUN -> endOfSun(fact, local.toInstant(), site);
        };
    return new ClockReading(fact, instant, until);
  }

  /** Returns the fact alone. The sun is taken at whole minutes; with no location, it is at 0. */
  public static Fact factAt(ClockPredicate predicate, Instant instant, Site site) {
    ZonedDateTime local = site.local(instant);
    Stream<Object> values =
        switch (predicate) {
          case TIME -> Stream.of(60L * local.getHour() + local.getMinute());
          case WEEKDAY -> Stream.of(ClockPredicate.nameOf(local.getDayOfWeek()));
          case DATE ->
              Stream.of(
                  (long) local.getYear(),
                  (long) local.getMonthValue(),
                  (long) local.getDayOfMonth());
          case SUN -> Stream.of(sunAt(local.toInstant(), site.location()));
        };
    return new Fact(predicate.predicate(), values.map(Constant::of).toList());
  }

  private static long sunAt(Instant instant, @Nullable Coordinates location) {
    return location == null
        ? 0
        : (long) Math.floor(location.sunHeight(instant.truncatedTo(ChronoUnit.MINUTES)));
  }

  /** A minute or a day ends when it is full, or when the zone's clocks change. */
  private static Instant endOf(Duration unit, ZonedDateTime local) {
    Instant now = local.toInstant();
    Instant full = now.plus(unit).minusNanos(local.toLocalTime().toNanoOfDay() % unit.toNanos());
    ZoneOffsetTransition change = local.getZone().getRules().nextTransition(now);
    return change != null && change.getInstant().isBefore(full) ? change.getInstant() : full;
  }

  /** Near a pole the sun keeps its height for days, so this looks only one day ahead. */
  private static Instant endOfSun(Fact present, Instant now, Site site) {
    Instant minute = now.truncatedTo(ChronoUnit.MINUTES).plus(MINUTE);
    while (minute.isBefore(now.plus(DAY))
        && factAt(ClockPredicate.SUN, minute, site).equals(present)) {
      minute = minute.plus(MINUTE);
    }
    return minute;
  }

  public boolean holdsAt(Instant instant) {
    return !instant.isBefore(from) && instant.isBefore(until);
  }
}
