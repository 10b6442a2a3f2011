package coda.context.formats;

import coda.context.formats.CellSyntax.Shape;
import coda.context.syntax.Constant;
import coda.support.Escapes;
import coda.support.Prose;
import coda.support.text.Cursor;
import coda.support.text.DiagnosticCollector;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Infers the type and the number format of one column of a table. It observes all cells before it
 * converts any, so {@code 1,234} is a fraction above {@code 1,5} and a whole number above {@code
 * 1,234,567}.
 */
final class TableColumn {
  /** A code of letters and digits, such as 12AF0. */
  private static final Pattern LETTERED_CODE = Pattern.compile("(?=\\D*+\\d)\\p{Alnum}+");

  private static final String NO_GROUPS = "export numbers with no mark between thousands";

  private final int index;
  private final Map<Shape, CsvTable.Row> firstOf = new EnumMap<>(Shape.class);
  private long numbers;
  private long words;

  /** How many of the words are amounts, such as $5. */
  private long amounts;

  private CsvTable.@Nullable Row firstAmount;
  private boolean years;
  private boolean letteredCodes;
  private boolean decimalComma;

  TableColumn(int index) {
    this.index = index;
  }

  void observe(CsvTable.Row row) {
    String cell = row.cell(index);
    if (TextCells.isMarked(cell)) {
      words++;
      return;
    }
    Shape shape = CellSyntax.shapeOf(cell);
    firstOf.putIfAbsent(shape, row);
    years |= isYear(cell);
    if (shape == Shape.TEXT) {
      words++;
      letteredCodes = letteredCodes || LETTERED_CODE.matcher(cell).matches();
      if (CellSyntax.unitOf(cell).isPresent()) {
        amounts++;
        firstAmount = firstAmount == null ? row : firstAmount;
      }
    } else if (shape != Shape.EMPTY) {
      numbers++;
    }
  }

  /** Tells whether the cells seen so far are mostly digits. */
  private boolean isNumeric() {
    return numbers > 0 && numbers >= words;
  }

  private boolean isMostlyAmounts() {
    return amounts > 0 && numbers + amounts >= words - amounts;
  }

  /** Tells whether a cell above this column must be its name: a word above numbers. */
  boolean isNamedBy(String cell) {
    if (CellSyntax.shapeOf(cell) != Shape.TEXT || TextCells.isMarked(cell)) {
      return false;
    }
    // Above 612 345 678 or $5, a cell with no letter may be one more of the kind.
    boolean plainNumbers =
        firstOf.values().stream()
            .map(row -> row.cell(index))
            .anyMatch(
                first -> CellSyntax.isDigits(first) && !CellSyntax.toAscii(first).contains(" "));
    return cell.chars().anyMatch(Character::isLetter)
        ? isNumeric() || (isMostlyAmounts() && CellSyntax.unitOf(cell).isEmpty())
        : isNumeric() && plainNumbers;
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

  private boolean has(Shape shape) {
    return firstOf.containsKey(shape);
  }

  /** Returns the first row with the first of some shapes that occurs. */
  private Optional<CsvTable.Row> first(Shape... shapes) {
    return Stream.of(shapes).filter(this::has).findFirst().map(firstOf::get);
  }

  private boolean holdsNumbers() {
    return isNumeric() && !has(Shape.CODE);
  }

  boolean showsDecimalComma() {
    return holdsNumbers() && has(Shape.DECIMAL_COMMA);
  }

  /**
   * Decides between a decimal point and a decimal comma, and reports the cells that could be read
   * in two ways. The column's own cells decide before those of other columns.
   */
  void chooseNumberFormat(
      boolean fileHasDecimalComma, char delimiter, DiagnosticCollector diagnostics) {
    if (holdsNumbers()) {
      decimalComma =
          has(Shape.DECIMAL_COMMA)
              || ((fileHasDecimalComma || has(Shape.POINT_GROUPED))
                  && first(Shape.COMMA_GROUPED, Shape.DECIMAL_POINT).isEmpty());
      if (decimalComma) {
        checkPoints(diagnostics);
      } else {
        checkCommas(delimiter, diagnostics);
      }
      checkExponents(diagnostics);
    }
    if (!has(Shape.CODE)) {
      checkStrings(diagnostics);
    }
  }

  private void checkPoints(DiagnosticCollector diagnostics) {
    Optional<CsvTable.Row> clash = first(Shape.COMMA_GROUPED, Shape.DECIMAL_POINT);
    if (clash.isPresent()) {
      error(clash.get(), ", since other cells of its column have a decimal comma", diagnostics);
      return;
    }
    first(Shape.EITHER_POINT, Shape.POINT_GROUPED)
        .ifPresent(
            row ->
                warn(
                    row,
                    " is read as "
                        + valueIn(row)
                        + ", since "
                        + (has(Shape.POINT_GROUPED)
                            ? "points mark thousands in this column"
                            : "this file has decimal commas"),
                    NO_GROUPS,
                    diagnostics));
  }

  private void checkCommas(char delimiter, DiagnosticCollector diagnostics) {
    if (has(Shape.POINT_GROUPED)) {
      error(
          first(Shape.POINT_GROUPED).orElseThrow(),
          ", since other cells of its column have a decimal point",
          diagnostics);
    } else if (has(Shape.EITHER_COMMA) && !has(Shape.COMMA_GROUPED)) {
      error(
          first(Shape.EITHER_COMMA).orElseThrow(),
          ": its comma may mark thousands or decimals",
          diagnostics);
    } else if (delimiter == ';' && has(Shape.EITHER_POINT) && !has(Shape.DECIMAL_POINT)) {
      warn(
          first(Shape.EITHER_POINT).orElseThrow(),
          " is read with a decimal point, though in a file with `;` that may mark thousands",
          NO_GROUPS,
          diagnostics);
    }
  }

  /** Beside 12AF0, the cell 12E34 is a code, and beside 1.5 it is a number. */
  private void checkExponents(DiagnosticCollector diagnostics) {
    if (!letteredCodes
        && first(Shape.DECIMAL_POINT, Shape.DECIMAL_COMMA, Shape.EXPONENT).isEmpty()) {
      first(Shape.EXPONENT_OR_CODE)
          .ifPresent(
              row ->
                  warn(
                      row,
                      " is read as a number with an exponent, though it may be a code",
                      "put an apostrophe before a code, or a sign in an exponent: '1E5 or 1E+5",
                      diagnostics));
    }
  }

  private void checkStrings(DiagnosticCollector diagnostics) {
    if (firstAmount != null && isMostlyAmounts()) {
      String cell = firstAmount.cell(index);
      diagnostics.warning(
          "mixed-column",
          firstAmount.spanOf(index),
          cell
              + " is read as a string, because of its `"
              + CellSyntax.unitOf(cell).orElse("")
              + "`",
          "export plain numbers, with no unit and with a minus sign in front");
    }
    boolean codes = letteredCodes && has(Shape.EXPONENT_OR_CODE);
    if (isNumeric() && (!codes || first(Shape.WHOLE, Shape.DECIMAL_POINT).isPresent())) {
      first(Shape.TEXT, Shape.EMPTY)
          .filter(row -> !row.equals(firstAmount))
          .ifPresent(
              row ->
                  diagnostics.warning(
                      "mixed-column",
                      row.spanOf(index),
                      "column "
                          + (index + 1)
                          + " holds numbers, but this cell is read as the string "
                          + Escapes.quoted(Prose.shortened(row.cell(index), 40)),
                      "if the row is a total, a note or a missing reading, remove it"));
    }
  }

  private void error(CsvTable.Row row, String reason, DiagnosticCollector diagnostics) {
    diagnostics.error(
        "ambiguous-table",
        row.spanOf(index),
        row.cell(index) + " is ambiguous" + reason,
        "export numbers with a decimal point, and no mark between thousands");
  }

  private void warn(
      CsvTable.Row row, String reading, String help, DiagnosticCollector diagnostics) {
    diagnostics.warning("ambiguous-table", row.spanOf(index), row.cell(index) + reading, help);
  }

  Constant valueIn(CsvTable.Row row) {
    String cell = row.cell(index);
    Shape shape = CellSyntax.shapeOf(cell);
    if (shape == Shape.TEXT || shape == Shape.EMPTY || keepsText(shape, cell)) {
      return new Constant.Text(TextCells.read(cell));
    }
    String digits = CellSyntax.toAscii(cell).replace(" ", "");
    return CellSyntax.number(
        decimalComma ? digits.replace(".", "").replace(',', '.') : digits.replace(",", ""),
        row.span());
  }

  /** A column with a code such as 007 is all text. In one of words, so are 1,5 and 2 500. */
  private boolean keepsText(Shape shape, String cell) {
    if (has(Shape.CODE) || (shape == Shape.EXPONENT_OR_CODE && letteredCodes)) {
      return true;
    }
    return !isNumeric()
        && (shape == Shape.POINT_GROUPED
            || CellSyntax.toAscii(cell).chars().anyMatch(c -> ", eE".indexOf(c) >= 0));
  }
}
