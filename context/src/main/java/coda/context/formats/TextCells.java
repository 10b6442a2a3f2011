package coda.context.formats;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.support.Escapes;
import coda.support.text.Cursor;
import java.util.Optional;

/**
 * Strings as cells of a table. As in a spreadsheet, an apostrophe in front marks a string that
 * looks like a number or a formula: {@code '42}, {@code '=1+1}. A string that no cell can hold is
 * marked and written as a literal: {@code '" padded "}.
 */
final class TextCells {
  private static final String MARK = "'";

  private TextCells() {}

  /** Returns the cell that {@link #read} turns into a string. */
  static String write(String text) {
    if (needsLiteral(text)) {
      return MARK + Escapes.quoted(text);
    }
    return needsMark(text) ? MARK + text : text;
  }

  /** Removes a mark. An apostrophe that marks nothing, as in {@code 's-Hertogenbosch}, stays. */
  static String read(String cell) {
    if (!cell.startsWith(MARK)) {
      return cell;
    }
    String rest = cell.substring(1);
    return needsMark(rest) ? rest : literal(rest).filter(TextCells::needsLiteral).orElse(cell);
  }

  static boolean isMarked(String cell) {
    return cell.startsWith(MARK) && !read(cell).equals(cell);
  }

  static boolean startsFormula(String text) {
    return !text.isEmpty() && "=+-@".indexOf(text.charAt(0)) >= 0;
  }

  /** A string that looks marked already needs one more mark. */
  private static boolean needsMark(String text) {
    int marks = 0;
    while (text.startsWith(MARK, marks)) {
      marks++;
    }
    String rest = text.substring(marks);
    return startsFormula(rest) || CellSyntax.isDigits(rest) || (marks > 0 && rest.startsWith("\""));
  }

  /** Reading a file drops blank rows and spaces around cells, and changes line endings. */
  private static boolean needsLiteral(String text) {
    return text.isEmpty()
        || !CellSyntax.trimmed(text).equals(text)
        || text.codePoints()
            .anyMatch(c -> c == '\r' || c == 0 || Character.getType(c) == Character.SURROGATE);
  }

  private static Optional<String> literal(String written) {
    Cursor cursor = new Cursor(new Source("", written), 0);
    if (!cursor.take("\"")) {
      return Optional.empty();
    }
    StringBuilder text = new StringBuilder();
    try {
      while (cursor.peek() != '"' && cursor.peek() != Cursor.END) {
        cursor.stringCharacter(text);
      }
    } catch (DiagnosticException badEscape) {
      return Optional.empty();
    }
    return Optional.of(text.toString()).filter(each -> Escapes.quoted(each).equals(written));
  }
}
