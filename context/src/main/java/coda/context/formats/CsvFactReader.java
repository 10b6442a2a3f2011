package coda.context.formats;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.syntax.Atom;
import coda.context.syntax.Predicate;
import coda.context.syntax.Term;
import coda.support.Prose;
import coda.support.text.DiagnosticCollector;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Reads facts from a CSV or TSV file, and sniffs its dialect. {@link CsvTable} finds the delimiter.
 * One pass over the rows then gathers evidence for {@link HeaderDetector} and for each {@link
 * TableColumn}, and a second pass converts them.
 *
 * <p>Where the evidence allows two readings, it reports that.
 */
public final class CsvFactReader {
  private static final int MAX_TITLE_ROWS = 10;

  private static final Pattern TOTAL =
      Pattern.compile("(?i)((grand |sub)?totals?|sum|summe|gesamt|totale|totaal):?");

  private final CsvTable table;
  private final String predicate;
  private final DiagnosticCollector diagnostics;
  private final List<TableColumn> columns = new ArrayList<>();

  private CsvFactReader(Source source, DiagnosticCollector diagnostics) {
    this.predicate = DataFileName.predicateOf(source, diagnostics);
    this.table = CsvTable.of(source, diagnostics);
    this.diagnostics = diagnostics;
  }

  /**
   * Hands each row of a file to a consumer, as a fact. If a row is ragged or a number is ambiguous,
   * it reports an error and hands over nothing.
   *
   * @throws DiagnosticException if the file's name is no predicate's, a quote is misplaced, or a
   *     picked column is missing
   */
  public static void read(
      Source source,
      HeaderMode header,
      ColumnChoice choice,
      DiagnosticCollector diagnostics,
      Consumer<Atom> facts) {
    new CsvFactReader(source, diagnostics)
        .read(choice.names().isEmpty() ? header : HeaderMode.PRESENT, choice, facts);
  }

  private void read(HeaderMode header, ColumnChoice choice, Consumer<Atom> facts) {
    List<CsvTable.Row> top = table.first(MAX_TITLE_ROWS + 2);
    if (top.isEmpty()) {
      return;
    }
    CsvTable.Row first = top.get(header == HeaderMode.ABSENT ? 0 : skipTitle(top, header));
    int errors = diagnostics.errorCount();
    HeaderDetector detector = survey(first);
    boolean named =
        header == HeaderMode.UNKNOWN
            ? detector.isHeader(columns, predicate, diagnostics)
            : header == HeaderMode.PRESENT;
    if (!named) {
      columns.forEach(column -> column.observe(first));
    }
    List<TableColumn> picked =
        choice.names().isEmpty()
            ? columns
            : choice.positionsIn(first.cells().subList(0, first.width()), first.span()).stream()
                .map(columns::get)
                .toList();
    boolean decimalCommas = columns.stream().anyMatch(TableColumn::showsDecimalComma);
    picked.forEach(
        column -> column.chooseNumberFormat(decimalCommas, table.delimiter, diagnostics));
    if (diagnostics.errorCount() == errors) {
      Predicate signature = new Predicate(predicate, picked.size());
      rowsFrom(
          first.span().start() + (named ? 1 : 0),
          row ->
              facts.accept(
                  new Atom(
                      signature,
                      picked.stream()
                          .<Term>map(column -> new Term.Value(column.valueIn(row), row.span()))
                          .toList(),
                      row.span())));
    }
  }

  private void rowsFrom(int offset, Consumer<CsvTable.Row> action) {
    table.forEach(
        Long.MAX_VALUE,
        row -> {
          if (row.span().start() >= offset) {
            action.accept(row);
          }
        });
  }

  /** Returns the number of rows above the table: those of one cell, where wider rows follow. */
  private int skipTitle(List<CsvTable.Row> top, HeaderMode header) {
    int titles =
        (int)
            top.stream()
                .takeWhile(
                    row ->
                        row.width() == 1
                            && CellSyntax.shapeOf(row.cell(0)) == CellSyntax.Shape.TEXT)
                .count();
    if (titles == top.size()
        || top.get(titles).width() == 1
        || (header == HeaderMode.PRESENT
            && top.get(titles).cells().stream().allMatch(CellSyntax::isDigits))) {
      return 0;
    }
    for (CsvTable.Row title : top.subList(0, titles)) {
      diagnostics.warning(
          "ambiguous-table",
          title.span(),
          "this row has only one cell, so it is skipped as a title",
          "remove it; if it is a fact, pass --no-header " + title.span().file());
    }
    return titles;
  }

  /** Shows each row after the first to the columns, and compares it with the first. */
  private HeaderDetector survey(CsvTable.Row first) {
    HeaderDetector detector = new HeaderDetector(first);
    widen(first.width());
    rowsFrom(
        first.span().start() + 1,
        row -> {
          if (row.cells().size() < first.width() || row.width() > first.cells().size()) {
            diagnostics.error(
                "data",
                row.span(),
                "this row has "
                    + Prose.count(row.cells().size(), "cell")
                    + ", but line "
                    + first.span().line()
                    + " has "
                    + first.cells().size(),
                "give every row the same cells, and quote a cell that holds `"
                    + table.delimiter
                    + "`; a first line such as `sep=;` names another delimiter");
          } else if (detector.isRepeatedBy(row)) {
            diagnostics.warning(
                "ambiguous-table",
                row.span(),
                "this row repeats line " + first.span().line() + ", and is read as a fact",
                "if it is a second header, remove it");
          } else {
            warnOfOddRow(row);
            widen(row.width());
            detector.compare(row);
            columns.forEach(column -> column.observe(row));
          }
        });
    return detector;
  }

  private void warnOfOddRow(CsvTable.Row row) {
    if (table.delimiter == '\t'
        && row.cells().stream().anyMatch(cell -> cell.contains("\n") && cell.contains("\t"))) {
      diagnostics.warning(
          "ambiguous-table",
          row.span(),
          "a quote in this row is taken to open a cell, which runs over the next rows",
          "if it is a plain character, put the cell in quotes and double it");
    }
    if (row.cell(0).length() < 16
        && TOTAL.matcher(row.cell(0)).matches()
        && row.cells().stream().anyMatch(CellSyntax::isDigits)) {
      diagnostics.warning(
          "ambiguous-table",
          row.span(),
          "this row looks like a total, and is read as a fact",
          "remove it, if it is none");
    }
  }

  private void widen(int width) {
    while (columns.size() < width) {
      columns.add(new TableColumn(columns.size()));
    }
  }
}
