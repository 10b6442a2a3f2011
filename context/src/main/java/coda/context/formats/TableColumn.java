package coda.context.formats;

import coda.context.support.Escapes;
import coda.context.support.Prose;
import coda.context.syntax.Constant;
import coda.context.text.Cursor;
import coda.context.text.Diagnostics;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One column of a table. All its cells are seen before any is converted, so that they are read
 * alike.
 */
final class TableColumn {
  private final int index;
  private final Map<Cells.Shape, Table.Row> firstOf = new EnumMap<>(Cells.Shape.class);
  private long numbers;
  private long words;
  private boolean years;

  /** Whether each number with a point has three digits after it. */
  private boolean pointsMayGroup = true;

  /** A row with a number such as 1.234, which beside decimal commas may be a thousand and more. */
  private Table.@Nullable Row pointed;

  TableColumn(int index) {
    this.index = index;
  }

  void see(Table.Row row) {
    String cell = row.cell(index);
    Cells.Shape shape = Cells.shapeOf(cell);
    firstOf.putIfAbsent(shape, row);
    years |= isYear(cell);
    words += shape == Cells.Shape.TEXT ? 1 : 0;
    numbers += (shape == Cells.Shape.TEXT || shape == Cells.Shape.EMPTY) ? 0 : 1;
    if (shape == Cells.Shape.NUMBER && cell.contains(".")) {
      pointsMayGroup &=
          cell.length() - cell.indexOf('.') == 4 && cell.indexOf('.') <= 4 && !cell.startsWith("0");
    }
    if (pointed == null && shape == Cells.Shape.NUMBER && cell.contains(".")) {
      pointed = row;
    }
  }

  /**
   * Tells whether the cells seen so far are mostly digits, so that a word above them is their name.
   */
  boolean isNumeric() {
    return numbers > 0 && numbers >= words;
  }

  static boolean isYear(String cell) {
    return cell.length() == 4
        && (cell.startsWith("19") || cell.startsWith("20"))
        && cell.chars().allMatch(Cursor::isDigit);
  }

  /** Tells whether a year above this column would stand out from its numbers. */
  boolean hasNoYear() {
    return numbers > 0 && !years;
  }

  private boolean has(Cells.Shape shape) {
    return firstOf.containsKey(shape);
  }

  /** A column with a code such as 007 is all text. In one of words, so are 1,5 and 12e34. */
  private boolean keepsText(Cells.Shape shape, String cell) {
    return has(Cells.Shape.CODE)
        || (!isNumeric()
            && (shape != Cells.Shape.NUMBER || cell.contains("e") || cell.contains("E")));
  }

  /** Reports the cells that could be read in two ways. */
  void check(char delimiter, Diagnostics diagnostics) {
    if (!isNumeric() || has(Cells.Shape.CODE)) {
      return;
    }
    boolean decimalCommas = has(Cells.Shape.DECIMAL_COMMA);
    Table.Row doubtful =
        decimalCommas
            ? firstOf.getOrDefault(Cells.Shape.GROUPED, pointed)
            : has(Cells.Shape.GROUPED) ? null : firstOf.get(Cells.Shape.EITHER_COMMA);
    if (doubtful != null) {
      diagnostics.error(
          "ambiguous-table",
          doubtful.spanOf(index),
          decimalCommas
              ? doubtful.cell(index)
                  + " is ambiguous, since other cells of its column have a decimal comma"
              : doubtful.cell(index) + " is ambiguous: its comma may mark thousands or decimals",
          "export numbers with a decimal point, and no mark between thousands");
    }
    if (doubtful == null && pointed != null && pointsMayGroup && delimiter == ';') {
      diagnostics.warning(
          "ambiguous-table",
          pointed.spanOf(index),
          pointed.cell(index)
              + " is read with a decimal point, though in a file with `;` that may mark thousands",
          "export numbers with no mark between thousands");
    }
    Table.Row odd = firstOf.getOrDefault(Cells.Shape.TEXT, firstOf.get(Cells.Shape.EMPTY));
    if (odd != null) {
      diagnostics.warning(
          "mixed-column",
          odd.spanOf(index),
          "column "
              + (index + 1)
              + " holds numbers, but this cell is read as the string "
              + Escapes.quoted(Prose.shortened(odd.cell(index), 40)),
          "if the row is a total, a note or a missing reading, remove it");
    }
  }

  Constant valueIn(Table.Row row) {
    String cell = row.cell(index);
    Cells.Shape shape = Cells.shapeOf(cell);
    if (shape == Cells.Shape.TEXT || shape == Cells.Shape.EMPTY || keepsText(shape, cell)) {
      return new Constant.Text(cell);
    }
    if (shape != Cells.Shape.NUMBER) {
      cell =
          has(Cells.Shape.DECIMAL_COMMA)
              ? cell.replace(".", "").replace(',', '.')
              : cell.replace(",", "");
    }
    return Cells.number(cell, row.span());
  }
}
