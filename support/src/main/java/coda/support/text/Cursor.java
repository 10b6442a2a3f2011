package coda.support.text;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.support.Prose;
import java.util.Locale;
import java.util.Objects;

/**
 * A position in a source, with the lexemes that Datalog and Coda write alike: words, numbers,
 * escapes and block comments. A bad lexeme is consumed and thrown as a {@link DiagnosticException}.
 */
public final class Cursor {
  /** What {@link #peek} returns past the last character. */
  public static final int END = -1;

  private final Source source;
  private final String text;
  private int position;

  public Cursor(Source source, int position) {
    this.source = source;
    this.text = source.text();
    this.position = position;
  }

  public int position() {
    return position;
  }

  public void moveTo(int offset) {
    position = offset;
  }

  public int peek() {
    return peek(0);
  }

  /** Returns the code point that starts some chars ahead. */
  public int peek(int ahead) {
    return position + ahead < text.length() ? text.codePointAt(position + ahead) : END;
  }

  /** Consumes one code point, which must exist. */
  public int next() {
    int c = text.codePointAt(position);
    position += Character.charCount(c);
    return c;
  }

  /** Consumes a text if it comes next. */
  public boolean take(String expected) {
    boolean found = text.startsWith(expected, position);
    position += found ? expected.length() : 0;
    return found;
  }

  public Span spanFrom(int start) {
    return new Span(source, start, position);
  }

  /** Tells whether a character is a space, the no-break and zero-width ones of pasted text too. */
  public static boolean isSpace(int c) {
    return Character.isWhitespace(c)
        || Character.isSpaceChar(c)
        || c == 0x200B
        || c == 0x2060
        || c == 0xFEFF;
  }

  public void skipSpace() {
    while (isSpace(peek())) {
      position++;
    }
  }

  /** Skips a comment that runs to the end of the line, if one starts here. */
  public boolean skipLineComment(String open) {
    if (!take(open)) {
      return false;
    }
    int newline = text.indexOf('\n', position);
    position = newline < 0 ? text.length() : newline;
    return true;
  }

  /** Skips a block comment, if one starts here. */
  public boolean skipBlockComment(String open, String close, boolean nests) {
    int start = position;
    if (!take(open)) {
      return false;
    }
    for (int depth = 1; depth > 0; ) {
      if (peek() == END) {
        Span opening = new Span(source, start, start + open.length());
        throw syntaxError(opening, "this comment is never closed", "end it with `" + close + "`");
      } else if (take(close)) {
        depth--;
      } else if (nests && take(open)) {
        depth++;
      } else {
        position++;
      }
    }
    return true;
  }

  public static boolean isDigit(int c) {
    return c >= '0' && c <= '9';
  }

  public static boolean startsWord(int c) {
    return c == '_' || Character.isLetter(c);
  }

  public static boolean continuesWord(int c) {
    return startsWord(c) || isDigit(c) || Character.getType(c) == Character.NON_SPACING_MARK;
  }

  public String word() {
    int start = position;
    while (continuesWord(peek())) {
      next();
    }
    return text.substring(start, position);
  }

  /**
   * Consumes digits, with a fraction and an exponent if they follow, and returns them as written.
   */
  public String number() {
    int start = position;
    skipDigits();
    if (peek() == '.' && isDigit(peek(1))) {
      position++;
      skipDigits();
    }
    int sign = peek(1) == '-' || peek(1) == '+' ? 1 : 0;
    if ((peek() == 'e' || peek() == 'E') && isDigit(peek(1 + sign))) {
      position += 1 + sign;
      skipDigits();
    }
    if (!word().isEmpty()) {
      throw syntaxError(
          spanFrom(start),
          "`" + Prose.shortened(spanFrom(start).text(), 40) + "` is neither a number nor a name",
          "write a number in decimal digits alone, or put a text in quotes");
    }
    return text.substring(start, position);
  }

  private void skipDigits() {
    while (isDigit(peek())) {
      position++;
    }
  }

  /** Returns the {@code Long} or {@code Double} that a result of {@link #number} stands for. */
  public static Number valueOf(String number, Span span) {
    if (number.indexOf('.') < 0 && number.indexOf('e') < 0 && number.indexOf('E') < 0) {
      try {
        return Long.valueOf(number);
      } catch (NumberFormatException e) {
        throw syntaxError(span, "this int does not fit in 64 bits", "add `.0` to make it a float");
      }
    }
    Double value = Double.valueOf(number);
    if (value.isInfinite()) {
      throw syntaxError(span, "this float is too large", "floats reach to about 1.8e308");
    }
    return value;
  }

  /** Consumes one character of a string literal, or one escape, and appends what it stands for. */
  public void stringCharacter(StringBuilder into) {
    int start = position;
    int c = next();
    if (c != '\\' || peek() == END) {
      into.appendCodePoint(c);
      return;
    }
    int escaped = next();
    switch (escaped) {
      case 'n' -> into.append('\n');
      case 'r' -> into.append('\r');
      case 't' -> into.append('\t');
      case '\\', '"', '\'', '$' -> into.appendCodePoint(escaped);
      default -> {
        String digits = text.substring(position, Math.min(position + 4, text.length()));
        if (escaped != 'u' || !digits.matches("\\p{XDigit}{4}")) {
          throw syntaxError(
              spanFrom(start),
              "`" + spanFrom(start).text() + "` is not an escape",
              "write `\\\\` for a backslash; the escapes are \\n \\r \\t \\\" \\' \\$ and \\uXXXX");
        }
        into.append((char) Integer.parseInt(digits, 16));
        position += 4;
      }
    }
  }

  /** Returns the error for a string that starts at an offset and is still open here. */
  public DiagnosticException unclosedString(int start) {
    for (int at = start; at < position; at++) {
      if (isCurlyQuote(text.charAt(at))) {
        return curlyQuote(new Span(source, at, at + 1));
      }
    }
    return syntaxError(
        new Span(source, start, start + 1),
        "this string is never closed",
        "end it with " + text.charAt(start) + " on the same line; write \\n for a line break");
  }

  /** Consumes a character that starts no token, and returns the error that names it. */
  public DiagnosticException strayCharacter() {
    int start = position;
    int c = next();
    if (isCurlyQuote(c)) {
      return curlyQuote(spanFrom(start));
    }
    return syntaxError(
        spanFrom(start),
        "the character `"
            + Character.toString(c)
            + "`"
            + (c < 128 ? "" : unicodeName(c))
            + " has no meaning here",
        "remove it, or put it in a string");
  }

  private static String unicodeName(int c) {
    String name = Objects.requireNonNullElse(Character.getName(c), "unassigned");
    return String.format(" (U+%04X, %s)", c, name.toLowerCase(Locale.ROOT));
  }

  public static boolean isCurlyQuote(int c) {
    return "“”„‘’‚«»".indexOf(c) >= 0;
  }

  private static DiagnosticException curlyQuote(Span quote) {
    return syntaxError(
        quote,
        "`" + quote.text() + "` is a curly quote, as word processors write it",
        "use the straight quote \"");
  }

  public static DiagnosticException syntaxError(Span span, String message, String help) {
    return new DiagnosticException(Diagnostic.error("syntax", span, message, help));
  }
}
