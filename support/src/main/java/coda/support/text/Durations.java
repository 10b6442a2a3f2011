package coda.support.text;

import coda.context.DiagnosticException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Lengths of time as code and the console write them: a number and a unit, such as {@code 1.5h}.
 */
public final class Durations {
  private static final Pattern WRITTEN =
      Pattern.compile("(\\d{1,12}(?:\\.\\d{1,12})?)(ms|s|m|h|d)\\b");
  private static final List<Map.Entry<String, Long>> UNITS =
      List.of(
          Map.entry("d", 86_400_000L),
          Map.entry("h", 3_600_000L),
          Map.entry("m", 60_000L),
          Map.entry("s", 1000L),
          Map.entry("ms", 1L));

  /** In milliseconds. Twice as many still fit in a long. */
  private static final BigDecimal LONGEST = BigDecimal.valueOf(3_600_000_000_000_000_000L);

  private Durations() {}

  /** Consumes a duration, or throws {@link DiagnosticException}. */
  public static Duration read(Cursor cursor) {
    int start = cursor.position();
    String text = cursor.spanFrom(start).source().text();
    Matcher found = WRITTEN.matcher(text).region(start, text.length());
    if (!found.lookingAt()) {
      cursor.word();
      throw Cursor.syntaxError(
          cursor.spanFrom(start),
          "expected a duration",
          "write a number and then ms, s, m, h or d, with no space: `500ms`, `1.5h`");
    }
    cursor.moveTo(found.end());
    long unit =
        UNITS.stream()
            .filter(each -> each.getKey().equals(found.group(2)))
            .findFirst()
            .orElseThrow()
            .getValue();
    BigDecimal millis = new BigDecimal(found.group(1)).multiply(BigDecimal.valueOf(unit));
    if (millis.stripTrailingZeros().scale() > 0) {
      throw Cursor.syntaxError(
          cursor.spanFrom(start), "a duration is a whole number of milliseconds", "round it");
    }
    if (millis.compareTo(LONGEST) > 0) {
      throw Cursor.syntaxError(
          cursor.spanFrom(start), "this duration is too long", "write at most `40000000000d`");
    }
    return Duration.ofMillis(millis.longValue());
  }

  /**
   * Writes a duration in the largest unit that divides it, up to hours, which all versions read.
   */
  public static String write(Duration duration) {
    return write(duration, UNITS.subList(1, UNITS.size()));
  }

  /** Writes a duration in the largest unit that divides it. */
  public static String writeWithDays(Duration duration) {
    return write(duration, UNITS);
  }

  private static String write(Duration duration, List<Map.Entry<String, Long>> units) {
    long millis = duration.toMillis();
    Map.Entry<String, Long> unit =
        units.stream().filter(each -> millis % each.getValue() == 0).findFirst().orElseThrow();
    return millis / unit.getValue() + unit.getKey();
  }

  /** Writes a time that has passed or is left, for people: {@code 1h 2m 5s}. */
  public static String spell(long millis) {
    List<String> parts = new ArrayList<>();
    long rest = millis;
    for (Map.Entry<String, Long> unit : UNITS) {
      if (rest >= unit.getValue()) {
        parts.add(rest / unit.getValue() + unit.getKey());
        rest %= unit.getValue();
      }
    }
    return parts.isEmpty() ? "0s" : String.join(" ", parts);
  }
}
