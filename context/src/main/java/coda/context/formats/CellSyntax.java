package coda.context.formats;

import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.syntax.Constant;
import coda.support.text.Cursor;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Classifies the text of a cell by how numbers are written in different locales. One cell may be
 * ambiguous, as {@code 1,234} is; {@link TableColumn} decides for the whole column.
 */
public final class CellSyntax {
  enum Shape {
    EMPTY,
    TEXT,
    /** 7, -3 or 2 500. */
    WHOLE,
    /** 2e-9 or 1E+05. */
    EXPONENT,
    /** 1.5 or 1.5e9, where the point can only be a decimal point. */
    DECIMAL_POINT,
    /** 1.234.567, where points can only group digits. */
    POINT_GROUPED,
    /** 1.234, which is either of the last two. */
    EITHER_POINT,
    /** 1,5 or 1.234,5, where the comma can only be a decimal comma. */
    DECIMAL_COMMA,
    /** 1,234,567 or 1,234.5, where commas can only group digits. */
    COMMA_GROUPED,
    /** 1,234, which is either of the last two. */
    EITHER_COMMA,
    /** 007 or +4930123456: digits that would lose something as a number. */
    CODE,
    /** 12E34, which is a number with an exponent or a code. */
    EXPONENT_OR_CODE
  }

  /** The hyphens, dashes and minus signs of Unicode. */
  private static final String MINUS_SIGNS =
      "\u2010\u2011\u2012\u2013\u2014\u2212\u02D7\uFE63\uFF0D";

  /** The apostrophes of Swiss numbers, and the Arabic mark between thousands. */
  private static final String GROUP_MARKS = "'\u2019\u2018\u02BC\u00B4\u066C";

  /** A plus before seven digits starts a telephone number. */
  private static final String SIGN = "(-|\\+(?!(\\d ?){7}))?";

  private static final String EXPONENT = "([eE][-+]?\\d{1,3})?";
  private static final String LEAD = "[1-9]\\d{0,2}";
  private static final String INTEGER = "(0|[1-9]\\d*|" + LEAD + "( \\d{3}){1,20})";
  private static final String FRACTION = "(\\d+|(\\d{3} ){1,20}\\d{1,4})";

  private static final Pattern WHOLE = Pattern.compile(SIGN + INTEGER);
  private static final Pattern WITH_EXPONENT = Pattern.compile(SIGN + INTEGER + EXPONENT);
  private static final Pattern DECIMAL_POINT =
      Pattern.compile(SIGN + INTEGER + "?\\." + FRACTION + EXPONENT);
  private static final Pattern POINT_GROUPED = Pattern.compile(SIGN + LEAD + "(\\.\\d{3}){1,20}");
  private static final Pattern DECIMAL_COMMA =
      Pattern.compile(
          SIGN + "(" + INTEGER + "|" + LEAD + "(\\.\\d{3}){1,20})," + FRACTION + EXPONENT);

  /** In India, the groups before the last have two digits: 12,34,567. */
  private static final Pattern COMMA_GROUPED =
      Pattern.compile(
          SIGN + "(" + LEAD + "(,\\d{3}){0,19}|[1-9]\\d?(,\\d\\d){1,20}),\\d{3}(\\.\\d+)?");

  private static final Pattern CODE = Pattern.compile("[-+]?\\d+(\\.\\d+)?");
  private static final Pattern EXPONENT_OR_CODE = Pattern.compile("(0|[1-9]\\d*)[eE]\\d{1,3}");
  private static final Pattern IP_ADDRESS = Pattern.compile("[12]\\d\\d(\\.[12]\\d\\d){3}");

  private static final int LONGEST_AMOUNT = 40;
  private static final Pattern UNIT = Pattern.compile("\\p{Sc}|[%‰(]|°[CF]?|-$");
  private static final Pattern AMOUNT =
      Pattern.compile("[-+( ]*(\\p{Sc}[-+( ]*)?\\d[\\d., ]*(\\p{Sc}|[%‰]|°[CF]?)?[-)]?");

  private CellSyntax() {}

  static Shape shapeOf(String cell) {
    if (cell.isEmpty()) {
      return Shape.EMPTY;
    }
    if (Character.isLetter(cell.charAt(0)) || cell.length() > Constant.Decimal.MAX_DIGITS) {
      return Shape.TEXT;
    }
    String text = toAscii(cell);
    if (WHOLE.matcher(text).matches()) {
      return Shape.WHOLE;
    }
    if (text.indexOf(',') >= 0) {
      boolean grouped = COMMA_GROUPED.matcher(text).matches();
      if (DECIMAL_COMMA.matcher(text).matches()) {
        return grouped ? Shape.EITHER_COMMA : Shape.DECIMAL_COMMA;
      }
      return grouped ? Shape.COMMA_GROUPED : Shape.TEXT;
    }
    if (EXPONENT_OR_CODE.matcher(text).matches()) {
      return Double.isFinite(Double.parseDouble(text)) ? Shape.EXPONENT_OR_CODE : Shape.TEXT;
    }
    if (WITH_EXPONENT.matcher(text).matches()) {
      return Shape.EXPONENT;
    }
    boolean grouped = POINT_GROUPED.matcher(text).matches();
    if (DECIMAL_POINT.matcher(text).matches()) {
      return grouped ? Shape.EITHER_POINT : Shape.DECIMAL_POINT;
    }
    if (grouped && !IP_ADDRESS.matcher(text).matches()) {
      return Shape.POINT_GROUPED;
    }
    return CODE.matcher(text).matches() ? Shape.CODE : Shape.TEXT;
  }

  /** Tells whether a cell has the form of a number or of a code made of digits. */
  static boolean isDigits(String cell) {
    return !cell.isEmpty() && shapeOf(cell) != Shape.TEXT;
  }

  /**
   * Respells a typeset number in ASCII. Each space or apostrophe between its digits becomes a plain
   * space, and invisible characters are dropped.
   */
  static String toAscii(String cell) {
    StringBuilder text = new StringBuilder(cell.length());
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c < 128 && c != ' ' && c != '\'') {
        text.append(c);
      } else if (Character.isSpaceChar(c) || GROUP_MARKS.indexOf(c) >= 0) {
        boolean afterSign = text.length() == 1 && (text.charAt(0) == '-' || text.charAt(0) == '+');
        text.append(afterSign ? "" : " ");
      } else if (Character.getType(c) != Character.FORMAT) {
        text.append(ascii(c));
      }
    }
    return text.toString();
  }

  private static char ascii(char c) {
    if (Character.isDigit(c)) {
      return Character.forDigit(Character.digit(c, 10), 10);
    }
    return switch (c) {
      case '\uFF0B', '\uFE62' -> '+';
      case '\uFF0E', '\u066B' -> '.';
      case '\uFF0C' -> ',';
      default -> MINUS_SIGNS.indexOf(c) >= 0 ? '-' : c;
    };
  }

  /** Returns the sign that keeps an amount such as $5, 12 % or (300) from being a number. */
  static Optional<String> unitOf(String cell) {
    if (cell.isEmpty() || Character.isLetter(cell.charAt(0)) || cell.length() > LONGEST_AMOUNT) {
      return Optional.empty();
    }
    String text = toAscii(cell);
    return AMOUNT.matcher(text).matches()
        ? UNIT.matcher(text).results().findFirst().map(MatchResult::group)
        : Optional.empty();
  }

  /**
   * Returns the value of a number as JSON writes it. A whole number keeps all its digits.
   *
   * @throws DiagnosticException if it is too large for a float
   */
  public static Constant number(String digits, Span place) {
    boolean longAndWhole =
        digits.length() > 18
            && digits.chars().skip(1).allMatch(Cursor::isDigit)
            && digits.charAt(0) != '.';
    return Constant.of(longAndWhole ? new BigDecimal(digits) : Cursor.valueOf(digits, place));
  }

  /** Drops the spaces around a cell, the no-break kind too. */
  static String trimmed(String cell) {
    int start = 0;
    int end = cell.length();
    while (start < end && Cursor.isSpace(cell.charAt(start))) {
      start++;
    }
    while (start < end && Cursor.isSpace(cell.charAt(end - 1))) {
      end--;
    }
    return cell.substring(start, end);
  }
}
