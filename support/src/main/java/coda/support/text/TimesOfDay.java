package coda.support.text;

import coda.context.DiagnosticException;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times of day as rules and schedules write them: {@code 07:30} is 450 minutes after midnight. */
public final class TimesOfDay {
  public static final int MINUTES_PER_DAY = 24 * 60;

  private static final Pattern WRITTEN = Pattern.compile("(\\d\\d?):([0-5]\\d)");

  private TimesOfDay() {}

  /**
   * Consumes a time from {@code 00:00} to {@code 24:00}, if the cursor is at digits, a colon and a
   * digit.
   *
   * @throws DiagnosticException if those start no such time
   */
  public static OptionalInt read(Cursor cursor) {
    int digits = 0;
    while (Cursor.isDigit(cursor.peek(digits))) {
      digits++;
    }
    if (digits == 0 || cursor.peek(digits) != ':' || !Cursor.isDigit(cursor.peek(digits + 1))) {
      return OptionalInt.empty();
    }
    int start = cursor.position();
    do {
      cursor.word();
    } while (Cursor.isDigit(cursor.peek(1)) && cursor.take(":"));
    Matcher time = WRITTEN.matcher(cursor.spanFrom(start).text());
    int minutes =
        time.matches()
            ? 60 * Integer.parseInt(time.group(1)) + Integer.parseInt(time.group(2))
            : Integer.MAX_VALUE;
    if (minutes > MINUTES_PER_DAY) {
      throw Cursor.syntaxError(
          cursor.spanFrom(start),
          "this is no time of day",
          "write hours and minutes on the 24-hour clock, such as `07:30` or `18:05`");
    }
    return OptionalInt.of(minutes);
  }
}
