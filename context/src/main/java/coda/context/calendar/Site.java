package coda.context.calendar;

import coda.support.Spelling;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where a host is.
 *
 * @param location null if it is not known, and then nothing is known of the sun
 */
public record Site(ZoneId zone, @Nullable Coordinates location) {
  /** Where a virtual clock is, unless it is told otherwise. */
  public static final Site DEFAULT = new Site(ZoneOffset.UTC, null);

  private static final Instant FIRST =
      LocalDate.of(1, 1, 2).atStartOfDay().toInstant(ZoneOffset.UTC);

  /** The calendar stands still from here on, so that each year has at most four digits. */
  static final Instant LAST = LocalDate.of(9999, 12, 30).atStartOfDay().toInstant(ZoneOffset.UTC);

  /** Returns where a virtual clock starts, unless it is told otherwise: a Monday at midnight. */
  public Instant virtualStart() {
    return LocalDate.of(2024, 1, 1).atStartOfDay(zone).toInstant();
  }

  /** Reads the name of a zone, or throws {@link IllegalArgumentException} with some advice. */
  public static ZoneId parseZone(String name) {
    try {
      return ZoneId.of(name);
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(
          Spelling.suggest(
              name,
              ZoneId.getAvailableZoneIds().stream().sorted().toList(),
              "name one such as Europe/Rome or UTC"),
          e);
    }
  }

  /** Tells whether an instant is within the years that the calendar knows. */
  public static boolean isInCalendar(Instant instant) {
    return !instant.isBefore(FIRST) && !instant.isAfter(LAST);
  }

  /** Returns the date and time here. An instant outside the calendar counts as its nearest end. */
  public ZonedDateTime local(Instant instant) {
    return (isInCalendar(instant) ? instant : instant.isBefore(FIRST) ? FIRST : LAST).atZone(zone);
  }

  /**
   * Returns when the clocks here first show a time, or jump past it. So a time that summer time
   * skips is the moment of the jump.
   */
  public Instant firstShowing(LocalDateTime time) {
    return zone.getRules().getValidOffsets(time).isEmpty()
        ? zone.getRules().getTransition(time).getInstant()
        : time.atZone(zone).toInstant();
  }

  /** Reads a date of ISO 8601, perhaps with a time and an offset. With no offset, it is local. */
  public Optional<Instant> parse(String text) {
    try {
      if (text.indexOf('T') < 0) {
        return Optional.of(firstShowing(LocalDate.parse(text).atStartOfDay()))
            .filter(Site::isInCalendar);
      }
      TemporalAccessor time =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(text, Instant::from, LocalDateTime::from);
      return Optional.of(time instanceof LocalDateTime local ? firstShowing(local) : (Instant) time)
          .filter(Site::isInCalendar);
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  /** Returns the console's command that puts a clock here, at an instant. */
  public String clockCommand(Instant instant) {
    ZonedDateTime time = local(instant);
    boolean comesTwice = zone.getRules().getValidOffsets(time.toLocalDateTime()).size() > 1;
    return "clock "
        + (comesTwice ? time.toOffsetDateTime() : time.toLocalDateTime())
        + " "
        + (zone.equals(ZoneOffset.UTC) ? "UTC" : zone)
        + (location == null ? "" : " " + location);
  }
}
