package coda.vm.runtime;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.vm.json.JsonValue;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.TemporalAccessor;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Delivers the lines of a JSON Lines stream to a host. A line's field {@code "event"} or {@code
 * "@event"} names its event. With none, its other fields decide.
 */
public final class EventLines {
  private static final String TAG = "event";

  /** No label can be this, so it serves an event that has a field named like the usual tag. */
  private static final String RESERVED_TAG = "@event";

  /** Some 300,000 years, so that no difference of two times overflows. */
  private static final double MAX_SECONDS = 1e13;

  private final HostRuntime host;
  private final @Nullable String timeField;
  private final Runnable onClockSet;
  private OptionalLong latest = OptionalLong.empty();

  /**
   * Takes the field, if any, whose times are to move the host's clock.
   *
   * @param onClockSet runs once the first line's time has set the clock, before that line is
   *     delivered
   */
  public EventLines(HostRuntime host, @Nullable String timeField, Runnable onClockSet) {
    this.onClockSet = onClockSet;
    this.host = host;
    this.timeField = timeField;
  }

  /** Returns the line for an event, given its name and its fields as a JSON object. */
  public static String write(String event, String json) {
    String tag = json.contains('"' + TAG + "\":") ? RESERVED_TAG : TAG;
    return "{\"" + tag + "\":\"" + event + (json.equals("{}") ? "\"" : "\",") + json.substring(1);
  }

  /** Delivers one line, or throws {@link DiagnosticException}. */
  public void deliver(Source line) {
    JsonValue object = JsonValue.object(line);
    // A bad line must not move the clock.
    Runnable delivery = deliveryOf(object);
    if (timeField != null) {
      advanceTo(timeOf(object, timeField));
    }
    host.runningApps(delivery);
  }

  private Runnable deliveryOf(JsonValue object) {
    JsonValue reserved = object.fields().get(RESERVED_TAG);
    JsonValue tag = reserved == null ? object.fields().get(TAG) : reserved;
    if (tag == null) {
      return host.router().routeUnnamed(object, type -> true);
    }
    boolean names =
        reserved != null
            || (tag.content() instanceof String name && host.router().isDeclared(name));
    return names || !host.router().isField(TAG)
        ? host.router().routeNamed(tag.string(), tag.span(), object, app -> true)
        : host.router().routeUnnamed(object, type -> type.event().type().labels().contains(TAG));
  }

  /** The first line comes at the start, and one that is out of order comes now. */
  private void advanceTo(long millis) {
    if (latest.isEmpty()) {
      host.setClock(Instant.ofEpochMilli(millis), host.site());
      onClockSet.run();
    } else if (millis > latest.getAsLong()) {
      host.advance(Duration.ofMillis(millis - latest.getAsLong()));
    }
    latest = OptionalLong.of(Math.max(millis, latest.orElse(millis)));
  }

  private long timeOf(JsonValue object, String label) {
    JsonValue field = object.fields().get(label);
    if (field == null) {
      throw badTime(object, "this lacks the field " + label + ", which gives its time");
    }
    if (field.content() instanceof Number seconds
        && Math.abs(seconds.doubleValue()) < MAX_SECONDS) {
      return Math.round(seconds.doubleValue() * 1000);
    }
    try {
      TemporalAccessor time =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(
              String.valueOf(field.content())
                  .replace(' ', 'T')
                  .replaceFirst("([+-]\\d\\d)(\\d\\d)$", "$1:$2"),
              Instant::from,
              LocalDateTime::from);
      long millis =
          (time instanceof LocalDateTime local ? host.site().firstShowing(local) : (Instant) time)
              .toEpochMilli();
      if (Math.abs(millis / 1000.0) < MAX_SECONDS) {
        return millis;
      }
    } catch (DateTimeParseException | ArithmeticException e) {
      // It is refused below.
    }
    throw badTime(field, "the field " + label + " is no time");
  }

  private static DiagnosticException badTime(JsonValue place, String message) {
    return new DiagnosticException(
        Diagnostic.error(
            "event-time",
            place.span(),
            message,
            "a time is a number of seconds, or is written as \"2026-08-01T14:30:00Z\""));
  }
}
