package coda.context.formats;

import coda.context.support.Escapes;
import coda.context.support.Prose;
import coda.context.syntax.Constant;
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
  private long others;

  /** A row with a number such as 1.234, which beside decimal commas may be a thousand and more. */
  private Table.@Nullable Row pointed;

  TableColumn(int index) {
    this.index = index;
  }

  void see(Table.Row row) {
    String cell = row.cell(index);
    Cells.Shape shape = Cells.shapeOf(cell);
    firstOf.putIfAbsent(shape, row);
    if (shape == Cells.Shape.TEXT || shape == Cells.Shape.EMPTY) {
      others++;
    } else {
      numbers++;
    }
    if (pointed == null && shape == Cells.Shape.NUMBER && cell.contains(".")) {
      pointed = row;
    }
  }

  /**
   * Tells whether the cells seen so far are mostly digits, so that a word above them is their name.
   */
  boolean isNumeric() {
    return numbers > 0 && (numbers > others || !has(Cells.Shape.TEXT));
  }

  private boolean has(Cells.Shape shape) {
    return firstOf.containsKey(shape);
  }

  /**
   * A column with a code such as 007, or with more words than numbers with commas, keeps its commas
   * and zeros.
   */
  private boolean keepsText(Cells.Shape shape) {
    return has(Cells.Shape.CODE) || (shape != Cells.Shape.NUMBER && !isNumeric());
  }

  /** Reports the cells that could be read in two ways. */
  void check(Diagnostics diagnostics) {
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
    if (shape == Cells.Shape.TEXT || shape == Cells.Shape.EMPTY || keepsText(shape)) {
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
