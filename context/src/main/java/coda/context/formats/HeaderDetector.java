package coda.context.formats;

import coda.support.text.Cursor;
import coda.support.text.DiagnosticCollector;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Decides whether the first row of a table is a header, by comparing it with the rows below. */
final class HeaderDetector {
  /** Words that are likelier to name a column than to be a value in it. */
  private static final Pattern COLUMN_NAME =
      Pattern.compile(
          "(?i)(.*[_ ])?(id|name|from|to|source|target|src|dst|key|value|kind|type|parent|child|label|title|user|person|status|state)");

  private final CsvTable.Row first;
  private final Set<String> values;
  private boolean rowsFollow;

  /** Whether one of the first row's values occurs a second time, in it or below. */
  private boolean recurs;

  /** Whether the first row's cells are capitalised, and no cell below is. */
  private boolean onlyFirstCapitalised;

  /**
   * Whether the first row's cells are words in quotes, while the cells below are quoted only where
   * needed.
   */
  private boolean onlyFirstQuoted;

  private boolean unquotedRowFollows;

  HeaderDetector(CsvTable.Row first) {
    this.first = first;
    values = new HashSet<>(first.cells());
    values.remove("");
    recurs = values.size() < first.cells().stream().filter(cell -> !cell.isEmpty()).count();
    onlyFirstCapitalised =
        !recurs && first.cells().stream().allMatch(HeaderDetector::isCapitalised);
    onlyFirstQuoted =
        first.cells().stream().allMatch(HeaderDetector::isWord)
            && first.span().text().equals(CsvWriter.quotedLine(first.cells()));
  }

  private static boolean isWord(String cell) {
    return !cell.isEmpty()
        && Cursor.startsWord(cell.codePointAt(0))
        && cell.codePoints().allMatch(Cursor::continuesWord);
  }

  static boolean isCapitalised(String cell) {
    return !cell.isEmpty() && Character.isUpperCase(cell.codePointAt(0));
  }

  /** Tells whether a row looks like this one as a second header. */
  boolean isRepeatedBy(CsvTable.Row row) {
    return !recurs
        && row.cells().equals(first.cells())
        && row.cells().stream().noneMatch(CellSyntax::isDigits);
  }

  /** Gathers evidence from one row below the first. */
  void compare(CsvTable.Row below) {
    rowsFollow = true;
    recurs = recurs || below.cells().stream().anyMatch(values::contains);
    onlyFirstCapitalised =
        onlyFirstCapitalised && below.cells().stream().noneMatch(HeaderDetector::isCapitalised);
    if (onlyFirstQuoted) {
      String line = below.span().text();
      onlyFirstQuoted = CsvWriter.line(below.cells()).startsWith(line);
      unquotedRowFollows |= !line.contains("\"");
    }
  }

  /**
   * A word above a column of numbers is its name, and a number is no name. Anything else is a
   * guess.
   */
  boolean isHeader(List<TableColumn> columns, String predicate, DiagnosticCollector diagnostics) {
    if (onlyFirstQuoted && unquotedRowFollows) {
      return true;
    }
    boolean names =
        IntStream.range(0, columns.size()).anyMatch(i -> columns.get(i).isNamedBy(first.cell(i)));
    boolean years =
        IntStream.range(0, columns.size())
            .filter(i -> CellSyntax.isDigits(first.cell(i)))
            .allMatch(i -> TableColumn.isYear(first.cell(i)) && columns.get(i).hasNoYear());
    boolean numbers = !years && first.cells().stream().anyMatch(CellSyntax::isDigits);
    boolean looksLikeNames = !numbers && looksLikeNames(predicate);
    if (names != numbers && (names || !looksLikeNames)) {
      return names;
    }
    if (!names && recurs && !looksLikeNames) {
      return false;
    }
    String file = first.span().file();
    diagnostics.warning(
        "ambiguous-table",
        first.span(),
        "this row may be a header or a fact, as "
            + (names
                ? "it has both numbers and words above columns of numbers"
                : "no column of numbers has a word above it")
            + "; it is read as "
            + (looksLikeNames ? "a header" : "a fact"),
        "say which it is, with --header " + file + " or --no-header " + file);
    return looksLikeNames;
  }

  private boolean looksLikeNames(String predicate) {
    return onlyFirstQuoted
        || (onlyFirstCapitalised && rowsFollow)
        || first.cells().stream()
            .anyMatch(
                cell ->
                    TableColumn.isYear(cell)
                        || COLUMN_NAME.matcher(cell).matches()
                        || cell.equalsIgnoreCase(predicate)
                        || predicate.equalsIgnoreCase(cell + "s"));
  }
}
