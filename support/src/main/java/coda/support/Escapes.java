package coda.support;

import java.util.function.IntPredicate;

/**
 * Escapes users' text for terminals and for string literals. Printed raw, a control character could
 * move the cursor or reorder a line.
 */
public final class Escapes {
  private Escapes() {}

  /** Replaces each character that a terminal would act on, or hide, with its escape. */
  public static String visible(String text) {
    return escaping(text, Escapes::isHidden);
  }

  /** Does as {@link #visible}, but keeps line breaks and tabs. */
  public static String visibleLines(String text) {
    return escaping(text, c -> isHidden(c) && c != '\n' && c != '\t');
  }

  /**
   * Does as {@link #visible} to JSON, whose value stays the same. JSON itself escapes the control
   * characters of ASCII, and the others can occur only in its strings.
   */
  public static String visibleJson(String json) {
    return escaping(json, c -> c > '~' && isHidden(c));
  }

  private static String escaping(String text, IntPredicate escaped) {
    if (text.codePoints().noneMatch(escaped)) {
      return text;
    }
    StringBuilder out = new StringBuilder();
    text.codePoints().forEach(c -> out.append(escaped.test(c) ? escape(c) : Character.toString(c)));
    return out.toString();
  }

  /** Writes a string as a literal that Coda and Datalog both read back. */
  public static String quoted(String text) {
    String escaped = text.replace("\\", "\\\\").replace("\"", "\\\"").replace("${", "\\${");
    return '"' + visible(escaped) + '"';
  }

  /** Returns the number of cells that a character takes in a fixed-width font. */
  public static int cells(int c) {
    if (Character.getType(c) == Character.NON_SPACING_MARK) {
      return 0;
    }
    boolean wide =
        (c >= 0x1100 && c <= 0x115F)
            || (c >= 0x2E80 && c <= 0xA4CF)
            || (c >= 0xAC00 && c <= 0xD7A3)
            || (c >= 0xFF00 && c <= 0xFF60)
            || (c >= 0x1F300 && c <= 0x1FAFF)
            || (c >= 0x20000 && c <= 0x3FFFF);
    return wide ? 2 : 1;
  }

  private static boolean isHidden(int c) {
    boolean breaksOrReordersLines = (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
    return Character.isISOControl(c)
        || breaksOrReordersLines
        || Character.getType(c) == Character.SURROGATE
        || c == 0xFFFE
        || c == 0xFFFF;
  }

  private static String escape(int c) {
    return switch (c) {
      case '\n' -> "\\n";
      case '\r' -> "\\r";
      case '\t' -> "\\t";
      default -> String.format("\\u%04x", c);
    };
  }
}
