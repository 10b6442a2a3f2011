package coda.vm.natives;

import coda.context.calendar.Site;
import coda.support.Prose;
import coda.vm.values.DataValue;
import coda.vm.values.Fault;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The primitives of the module {@code Time}, on a host's clock and in its zone. */
public record TimePrimitives(Supplier<Site> site) {
  private static final String PATTERN_HELP =
      "write a pattern such as \"yyyy-MM-dd HH:mm\", with other letters in single quotes";

  Native named(String name) {
    return switch (name) {
      case "Time.now" -> (a, io) -> io.now().toEpochMilli();
      case "Time.format" ->
          (a, io) -> format(pattern((String) a[0]).toFormatter(Locale.ENGLISH), (Long) a[1]);
      case "Time.parse" -> (a, io) -> option(parse((String) a[0], (String) a[1], io.now()));
      case "Time.to_iso" -> (a, io) -> format(DateTimeFormatter.ISO_OFFSET_DATE_TIME, (Long) a[0]);
      case "Time.of_iso" -> (a, io) -> option(site.get().parse((String) a[0]));
      default ->
          throw new IllegalArgumentException("the library declares an unknown primitive: " + name);
    };
  }

  private static Object option(Optional<Instant> instant) {
    return DataValue.option(instant.map(Instant::toEpochMilli));
  }

  private static DateTimeFormatterBuilder pattern(String pattern) {
    try {
      return new DateTimeFormatterBuilder().parseCaseInsensitive().appendPattern(pattern);
    } catch (IllegalArgumentException e) {
      throw badPattern(e);
    }
  }

  private static Fault badPattern(RuntimeException cause) {
    return new Fault(
        "argument",
        null,
        "this is no pattern of a date: " + Prose.shortened(String.valueOf(cause.getMessage()), 80),
        PATTERN_HELP);
  }

  private String format(DateTimeFormatter formatter, long millis) {
    try {
      return formatter.format(Instant.ofEpochMilli(millis).atZone(site.get().zone()));
    } catch (DateTimeException e) {
      throw badPattern(e);
    }
  }

  /**
   * A text with no time is at midnight, one with no date is today, and one with no zone is local.
   */
  private Optional<Instant> parse(String pattern, String text, Instant now) {
    // A strict reader refuses the 30th of February, but takes `yyyy` only with an era.
    DateTimeFormatter reader =
        pattern(pattern)
            .parseDefaulting(ChronoField.ERA, 1)
            .toFormatter(Locale.ENGLISH)
            .withResolverStyle(ResolverStyle.STRICT);
    try {
      TemporalAccessor fields = reader.parse(text);
      LocalDate date = fields.query(TemporalQueries.localDate());
      LocalTime time = fields.query(TemporalQueries.localTime());
      if ((date == null && hasAny(fields, true)) || (time == null && hasAny(fields, false))) {
        return Optional.empty();
      }
      ZoneId written =
          Optional.<ZoneId>ofNullable(fields.query(TemporalQueries.offset()))
              .orElse(fields.query(TemporalQueries.zoneId()));
      Site where = written == null ? site.get() : new Site(written, null);
      LocalDate day = Objects.requireNonNullElse(date, where.local(now).toLocalDate());
      return Optional.of(
              where.firstShowing(day.atTime(Objects.requireNonNullElse(time, LocalTime.MIDNIGHT))))
          .filter(Site::isInCalendar);
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  /** Tells whether a text gave some part of a date or, if not {@code ofDate}, of a time. */
  private static boolean hasAny(TemporalAccessor fields, boolean ofDate) {
    return Stream.of(ChronoField.values())
        .filter(
            field ->
                field != ChronoField.ERA && (ofDate ? field.isDateBased() : field.isTimeBased()))
        .anyMatch(fields::isSupported);
  }
}
