package coda.context.formats;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.support.text.DiagnosticCollector;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * The rows of a CSV or TSV file, less the blank ones. It parses the text anew for each pass, and
 * keeps no row.
 */
final class CsvTable {
  /** Trimmed cells, and the line on which they start. */
  record Row(List<String> cells, Span span) {
    /** Returns the number of cells, less the empty ones at the end. */
    int width() {
      int width = cells.size();
      while (width > 0 && cells.get(width - 1).isEmpty()) {
        width--;
      }
      return width;
    }

    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    /** Returns the place of a cell or, if quoting hides it, of the row. */
    Span spanOf(int column) {
      String line = span.text();
      int at = 0;
      for (int i = 0; i <= column && at >= 0; i++) {
        at = line.indexOf(cell(i), i == 0 ? 0 : at + cell(i - 1).length() + 1);
      }
      return at < 0
          ? span
          : new Span(span.source(), span.start() + at, span.start() + at + cell(column).length());
    }
  }

  private static final int ROWS_SAMPLED = 200;

  final char delimiter;
  private final Source source;
  private final int start;
  private final boolean quotes;

  private CsvTable(Source source, int start, char delimiter, boolean quotes) {
    this.source = source;
    this.start = start;
    this.delimiter = delimiter;
    this.quotes = quotes;
  }

  /**
   * Finds a file's delimiter: the one that a {@code sep=} line names, or else the one that cuts its
   * rows evenly.
   */
  static CsvTable of(Source source, DiagnosticCollector diagnostics) {
    Matcher hint =
        Pattern.compile("(?i)\"?sep=([^\"\\n])\"?[,;\\t]*(\\n|$)").matcher(source.text());
    if (hint.lookingAt()) {
      return new CsvTable(source, hint.end(), hint.group(1).charAt(0), true);
    }
    boolean tabbed = source.name().toLowerCase(Locale.ROOT).endsWith(".tsv");
    if (tabbed && source.text().indexOf('\t') >= 0) {
      // Spreadsheets quote the cells of a TSV file, and other programs take a quote for a
      // character.
      CsvTable quoted = new CsvTable(source, 0, '\t', true);
      return quoted.parses() ? quoted : new CsvTable(source, 0, '\t', false);
    }
    List<CsvTable> candidates =
        "\t;,|".chars().mapToObj(c -> new CsvTable(source, 0, (char) c, true)).toList();
    double best = candidates.stream().mapToDouble(CsvTable::consistency).max().orElseThrow();
    List<CsvTable> bestTables =
        candidates.stream().filter(table -> table.consistency() == best).toList();
    if (best == 0 || (tabbed && best < 1)) {
      return candidates.get(tabbed ? 0 : 2);
    }
    CsvTable chosen = bestTables.get(0);
    boolean decimalCommas =
        bestTables.size() == 2
            && bestTables.get(1).delimiter == ','
            && chosen.hasCommasOnlyInNumbers();
    if (tabbed || (bestTables.size() > 1 && !decimalCommas)) {
      String rival =
          tabbed
              ? "this TSV file has no tab"
              : "`" + bestTables.get(1).delimiter + "` would cut the rows as evenly";
      diagnostics.warning(
          "ambiguous-table",
          chosen.first(1).get(0).span(),
          "`" + chosen.delimiter + "` is taken for the delimiter, though " + rival,
          "name the delimiter in a first line, such as `sep=" + chosen.delimiter + "`");
    }
    return chosen;
  }

  /**
   * Returns the share of rows that have the commonest number of cells, or 0 if that number is 1. A
   * title does not count.
   */
  private double consistency() {
    List<Row> rows;
    try {
      rows = first(ROWS_SAMPLED);
    } catch (DiagnosticException malformed) {
      // Quotes that do not fit count against a delimiter, but a stray one must not hide the only
      // one that cuts the rows.
      return new CsvTable(source, start, delimiter, false).consistency() / 100;
    }
    List<Row> body = rows.stream().dropWhile(row -> row.cells.size() == 1).toList();
    if (body.size() * 2 < rows.size() - 2) {
      return 0;
    }
    Map<Integer, Long> counts =
        body.stream()
            .collect(Collectors.groupingBy(row -> row.cells.size(), Collectors.counting()));
    long single = counts.getOrDefault(1, 0L);
    long commonest = counts.values().stream().max(Long::compare).orElse(0L);
    return commonest <= single && single * 2 > body.size()
        ? 0
        : commonest / (rows.size() - 0.9 * (rows.size() - body.size()) + Double.MIN_VALUE);
  }

  private boolean hasCommasOnlyInNumbers() {
    return first(ROWS_SAMPLED).stream()
        .flatMap(row -> row.cells.stream())
        .allMatch(cell -> !cell.contains(",") || CellSyntax.shapeOf(cell) != CellSyntax.Shape.TEXT);
  }

  private boolean parses() {
    try {
      forEach(Long.MAX_VALUE, row -> {});
      return true;
    } catch (DiagnosticException malformed) {
      return false;
    }
  }

  List<Row> first(int count) {
    List<Row> rows = new ArrayList<>();
    forEach(count, rows::add);
    return rows;
  }

  /**
   * Visits rows, up to a number of them, or throws {@link DiagnosticException} at a stray quote.
   */
  void forEach(long limit, Consumer<Row> action) {
    String text = source.text();
    CSVFormat format =
        CSVFormat.RFC4180
            .builder()
            .setDelimiter(delimiter)
            .setQuote(quotes ? Character.valueOf('"') : null)
            .setIgnoreSurroundingSpaces(delimiter != '\t')
            .get();
    long linesRead = 0;
    int offset = start;
    try (CSVParser parser = CSVParser.parse(text.substring(start), format)) {
      Iterator<CSVRecord> records = parser.iterator();
      for (long seen = 0; seen < limit && records.hasNext(); ) {
        Row row =
            new Row(
                Arrays.stream(records.next().values()).map(CellSyntax::trimmed).toList(),
                lineAt(offset));
        for (; linesRead < parser.getCurrentLineNumber(); linesRead++) {
          offset = Math.min(text.length(), lineAt(offset).end() + 1);
        }
        if (row.width() > 0) {
          seen++;
          action.accept(row);
        }
      }
    } catch (IOException | UncheckedIOException e) {
      throw new DiagnosticException(
          Diagnostic.error(
              "data",
              lineAt(offset),
              "a quoted cell of this row is never closed, or has text after its closing quote",
              "put quotes around the whole cell, and double each quote inside it"));
    }
  }

  private Span lineAt(int offset) {
    int end = source.text().indexOf('\n', offset);
    return new Span(source, offset, end < 0 ? source.text().length() : end);
  }
}
