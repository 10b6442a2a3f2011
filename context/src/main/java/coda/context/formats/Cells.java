package coda.context.formats;

import coda.context.Span;
import coda.context.syntax.Constant;
import coda.context.text.Cursor;
import java.math.BigDecimal;
import java.util.regex.Pattern;

/** What the text of a cell looks like. */
final class Cells {
  enum Shape {
    EMPTY,
    TEXT,
    /** 7, -1.5 or 2e9. */
    NUMBER,
    /** 007 or +4930123456: digits that would lose something as a number. */
    CODE,
    /** 1,5 or 1.234,5, where the comma can only be a decimal comma. */
    DECIMAL_COMMA,
    /** 1,234,567 or 1,234.5, where commas can only group digits. */
    GROUPED,
    /** 1,234, which is either of the last two. */
    EITHER_COMMA
  }

  private static final Pattern NUMBER =
      Pattern.compile("(-|\\+(?!\\d{7}))?((0|[1-9]\\d*)(\\.\\d+)?|\\.\\d+)([eE][-+]?\\d{1,3})?");
  private static final Pattern CODE = Pattern.compile("[-+]?\\d+(\\.\\d+)?");
  private static final Pattern GROUPED =
      Pattern.compile("-?[1-9]\\d{0,2}(,\\d{3}){1,20}(\\.\\d+)?");
  private static final Pattern DECIMAL_COMMA =
      Pattern.compile("-?(0|[1-9]\\d*|[1-9]\\d{0,2}(\\.\\d{3}){1,20}),\\d+([eE][-+]?\\d{1,3})?");

  private Cells() {}

  static Shape shapeOf(String cell) {
    if (cell.isEmpty()) {
      return Shape.EMPTY;
    }
    if (cell.charAt(0) > '9' || cell.length() > Constant.Decimal.MAX_DIGITS) {
      return Shape.TEXT;
    }
    if (NUMBER.matcher(cell).matches()) {
      return Shape.NUMBER;
    }
    boolean grouped = GROUPED.matcher(cell).matches();
    if (DECIMAL_COMMA.matcher(cell).matches()) {
      return grouped ? Shape.EITHER_COMMA : Shape.DECIMAL_COMMA;
    }
    return grouped ? Shape.GROUPED : CODE.matcher(cell).matches() ? Shape.CODE : Shape.TEXT;
  }

  /** Returns the value of a {@link Shape#NUMBER}. A whole number keeps all its digits. */
  static Constant number(String digits, Span place) {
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
    while (start < end && isSpace(cell.charAt(start))) {
      start++;
    }
    while (start < end && isSpace(cell.charAt(end - 1))) {
      end--;
    }
    return cell.substring(start, end);
  }

  private static boolean isSpace(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B';
  }
}
