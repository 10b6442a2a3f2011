package coda.vm.json;

import coda.context.Source;
import coda.context.Span;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads a short, well-formed JSON object by recursive descent. A stream has millions of these, and
 * making a Jackson parser for each would take longer than reading it.
 *
 * <p>The scanner reports no errors. Each method returns null at anything that is wrong or near a
 * limit, and the text is then left to Jackson.
 */
final class PlainJsonScanner {
  /** These are well within Jackson's limits, which therefore need no check here. */
  private static final int MAX_LENGTH = 40_000;

  private static final int MAX_DEPTH = 100;
  private static final int MAX_NUMBER_LENGTH = 100;

  private static final int DIGITS_OF_A_LONG = 18;
  private static final int DIGITS_OF_A_DOUBLE = 15;
  private static final double[] POWERS_OF_TEN = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14
  };

  private final Source source;
  private final String text;

  /** The text, and then a zero as a sentinel. No token contains one, so each loop stops at it. */
  private final char[] chars;

  private int next;

  /** The digits of the number that is being read, with no point. It overflows if they are many. */
  private long significand;

  private PlainJsonScanner(Source source) {
    this.source = source;
    this.text = source.text();
    this.chars = new char[text.length() + 1];
    text.getChars(0, text.length(), chars, 0);
  }

  /** Returns the object that is all of a source, or null if Jackson must read it. */
  static @Nullable JsonValue object(Source source) {
    if (source.text().length() > MAX_LENGTH) {
      return null;
    }
    PlainJsonScanner scanner = new PlainJsonScanner(source);
    JsonValue object = scanner.skipSpace() == '{' ? scanner.value(0) : null;
    scanner.skipSpace();
    return scanner.next == scanner.text.length() ? object : null;
  }

  private @Nullable JsonValue value(int depth) {
    char first = skipSpace();
    int start = next;
    if (first == 'n' && take("null")) {
      return new JsonValue(null, new Span(source, start, next));
    }
    Object content =
        switch (first) {
          case '{' -> depth < MAX_DEPTH ? members(depth + 1) : null;
          case '[' -> depth < MAX_DEPTH ? items(depth + 1) : null;
          case '"' -> string();
          case 't' -> take("true") ? Boolean.TRUE : null;
          case 'f' -> take("false") ? Boolean.FALSE : null;
          default -> number();
        };
    return content == null ? null : new JsonValue(content, new Span(source, start, next));
  }

  private JsonValue.@Nullable Members members(int depth) {
    Map<String, JsonValue> fields = new FieldList();
    next++;
    if (skipSpace() != '}') {
      do {
        if (fields.size() == FieldList.CAPACITY) {
          fields = new LinkedHashMap<>(fields);
        }
        String name = skipSpace() == '"' ? string() : null;
        JsonValue value = name != null && takeToken(':') ? value(depth) : null;
        if (value == null || fields.put(name, value) != null) {
          return null;
        }
      } while (takeToken(','));
    }
    return takeToken('}') ? new JsonValue.Members(fields) : null;
  }

  private JsonValue.@Nullable Items items(int depth) {
    List<JsonValue> items = new ArrayList<>();
    next++;
    if (skipSpace() != ']') {
      do {
        JsonValue item = value(depth);
        if (item == null) {
          return null;
        }
        items.add(item);
      } while (takeToken(','));
    }
    return takeToken(']') ? new JsonValue.Items(items) : null;
  }

  /** Reads a string that has no escape. */
  private @Nullable String string() {
    int start = next + 1;
    for (int end = start; ; end++) {
      char c = chars[end];
      if (c == '"') {
        next = end + 1;
        return text.substring(start, end);
      } else if (c == '\\' || c < ' ') {
        return null;
      }
    }
  }

  /**
   * Reads a number. A short decimal takes Clinger's fast path: its digits and its power of ten are
   * both exact as doubles, so their quotient is rounded correctly.
   */
  private @Nullable Number number() {
    int start = next;
    boolean negative = take('-');
    boolean startsWithZero = peek() == '0';
    significand = 0;
    int whole = digits();
    if (whole == 0 || (startsWithZero && whole > 1)) {
      return null;
    }
    boolean hasPoint = take('.');
    int fraction = hasPoint ? digits() : 0;
    boolean hasExponent = take('e') || take('E');
    if ((hasPoint && fraction == 0)
        || (hasExponent && !exponent())
        || next - start > MAX_NUMBER_LENGTH) {
      return null;
    } else if (!hasPoint && !hasExponent) {
      return whole > DIGITS_OF_A_LONG ? null : Long.valueOf(negative ? -significand : significand);
    } else if (hasExponent || whole + fraction > DIGITS_OF_A_DOUBLE) {
      return Double.valueOf(text.substring(start, next));
    }
    double magnitude = significand / POWERS_OF_TEN[fraction];
    return negative ? -magnitude : magnitude;
  }

  private boolean exponent() {
    if (peek() == '+' || peek() == '-') {
      next++;
    }
    return digits() > 0;
  }

  /** Adds digits to the significand, and returns how many there were. */
  private int digits() {
    int start = next;
    for (char c = peek(); c >= '0' && c <= '9'; c = peek()) {
      significand = significand * 10 + (c - '0');
      next++;
    }
    return next - start;
  }

  /** Moves to the next character that is no white space, and returns it. */
  private char skipSpace() {
    char c = peek();
    // One space is the usual case, and a loop would cost more to enter.
    if (c == ' ') {
      c = chars[++next];
    }
    while (c <= ' ' && (c == ' ' || c == '\t' || c == '\n')) {
      c = chars[++next];
    }
    return c;
  }

  private boolean takeToken(char token) {
    if (take(token)) {
      return true;
    }
    skipSpace();
    return take(token);
  }

  private boolean take(char expected) {
    boolean isThere = peek() == expected;
    if (isThere) {
      next++;
    }
    return isThere;
  }

  private boolean take(String word) {
    boolean isThere = text.startsWith(word, next);
    next += isThere ? word.length() : 0;
    return isThere;
  }

  private char peek() {
    return chars[next];
  }
}
