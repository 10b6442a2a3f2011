package coda.context.formats;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.support.Prose;
import coda.context.syntax.Atom;
import coda.context.syntax.Predicate;
import coda.context.syntax.Term;
import coda.context.text.Diagnostics;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads facts from a CSV or TSV file. Where it has to choose between two readings, it says so. */
public final class TableFacts {
  private static final int MAX_TITLE_ROWS = 10;

  /** Words that are likelier to name a column than to be a value in it. */
  private static final Pattern COLUMN_NAME =
      Pattern.compile(
          "(?i)(.*[_ ])?(id|name|from|to|source|target|src|dst|key|value|kind|type|parent|child|label|title|user|person|status|state)");

  private static final Pattern TOTAL =
      Pattern.compile("(?i)((grand |sub)?totals?|sum|summe|gesamt|totale|totaal):?");

  private final Table table;
  private final String predicate;
  private final Diagnostics diagnostics;
  private final List<TableColumn> columns = new ArrayList<>();

  private TableFacts(Source source, Diagnostics diagnostics) {
    this.predicate = FileName.predicateOf(source, diagnostics);
    this.table = Table.of(source, diagnostics);
    this.diagnostics = diagnostics;
  }

  /**
   * Reads a file. It reports, or throws {@link DiagnosticException} for, each row that is no fact.
   */
  public static void read(
      Source source, Header header, Diagnostics diagnostics, Consumer<Atom> facts) {
    new TableFacts(source, diagnostics).read(header, facts);
  }

  private void read(Header header, Consumer<Atom> facts) {
    List<Table.Row> top = table.first(MAX_TITLE_ROWS + 2);
    if (top.isEmpty()) {
      return;
    }
    Table.Row first = top.get(header == Header.ABSENT ? 0 : skipTitle(top, header));
    int errors = diagnostics.errorCount();
    boolean recurs = survey(first);
    boolean named = header == Header.UNKNOWN ? isHeader(first, recurs) : header == Header.PRESENT;
    if (!named) {
      columns.forEach(column -> column.see(first));
    }
    columns.forEach(column -> column.check(table.delimiter, diagnostics));
    if (diagnostics.errorCount() == errors) {
      Predicate signature = new Predicate(predicate, columns.size());
      rowsFrom(
          first.span().start() + (named ? 1 : 0),
          row ->
              facts.accept(
                  new Atom(
                      signature,
                      columns.stream()
                          .<Term>map(column -> new Term.Value(column.valueIn(row), row.span()))
                          .toList(),
                      row.span())));
    }
  }

  private void rowsFrom(int offset, Consumer<Table.Row> action) {
    table.forEach(
        Long.MAX_VALUE,
        row -> {
          if (row.span().start() >= offset) {
            action.accept(row);
          }
        });
  }

  /** Returns the number of rows above the table: those of one cell, where wider rows follow. */
  private int skipTitle(List<Table.Row> top, Header header) {
    int titles =
        (int)
            top.stream()
                .takeWhile(
                    row -> row.width() == 1 && Cells.shapeOf(row.cell(0)) == Cells.Shape.TEXT)
                .count();
    if (titles == top.size()
        || top.get(titles).width() == 1
        || (header == Header.PRESENT
            && top.get(titles).cells().stream().allMatch(TableFacts::isDigits))) {
      return 0;
    }
    for (Table.Row title : top.subList(0, titles)) {
      diagnostics.warning(
          "ambiguous-table",
          title.span(),
          "this row has only one cell, so it is skipped as a title",
          "remove it; if it is a fact, pass --no-header " + title.span().file());
    }
    return titles;
  }

  /** Shows the columns each row after the first. Tells whether a value of the first comes again. */
  private boolean survey(Table.Row first) {
    Set<String> firstCells = new HashSet<>(first.cells());
    firstCells.remove("");
    boolean[] recurs = {
      firstCells.size() < first.cells().stream().filter(cell -> !cell.isEmpty()).count()
    };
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
          } else if (row.cells().equals(first.cells())
              && !row.cells().stream().anyMatch(TableFacts::isDigits)
              && !recurs[0]) {
            diagnostics.warning(
                "ambiguous-table",
                row.span(),
                "this row repeats line " + first.span().line() + ", and is read as a fact",
                "if it is a second header, remove it");
          } else {
            warnOfOddRow(row);
            widen(row.width());
            recurs[0] |= row.cells().stream().anyMatch(firstCells::contains);
            columns.forEach(column -> column.see(row));
          }
        });
    return recurs[0];
  }

  private void warnOfOddRow(Table.Row row) {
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
        && row.cells().stream().anyMatch(TableFacts::isDigits)) {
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

  private static boolean isDigits(String cell) {
    return !cell.isEmpty() && Cells.shapeOf(cell) != Cells.Shape.TEXT;
  }

  /**
   * A word above a column of numbers is its name, and a number is no name. Anything else is a
   * guess.
   */
  private boolean isHeader(Table.Row first, boolean recurs) {
    boolean names =
        IntStream.range(0, columns.size())
            .anyMatch(
                i ->
                    columns.get(i).isNumeric() && Cells.shapeOf(first.cell(i)) == Cells.Shape.TEXT);
    boolean years =
        IntStream.range(0, columns.size())
            .filter(i -> isDigits(first.cell(i)))
            .allMatch(i -> TableColumn.isYear(first.cell(i)) && columns.get(i).hasNoYear());
    boolean numbers = !years && first.cells().stream().anyMatch(TableFacts::isDigits);
    boolean soundsLikeNames =
        !numbers
            && first.cells().stream()
                .anyMatch(
                    cell ->
                        TableColumn.isYear(cell)
                            || COLUMN_NAME.matcher(cell).matches()
                            || cell.equalsIgnoreCase(predicate)
                            || predicate.equalsIgnoreCase(cell + "s"));
    if (names != numbers && (names || !soundsLikeNames)) {
      return names;
    }
    if (!names && recurs && !soundsLikeNames) {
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
            + (soundsLikeNames ? "a header" : "a fact"),
        "say which it is, with --header " + file + " or --no-header " + file);
    return soundsLikeNames;
  }
}
