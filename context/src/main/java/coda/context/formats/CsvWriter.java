package coda.context.formats;

import static java.util.stream.Collectors.joining;

import coda.context.syntax.Constant;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Writes a table as RFC 4180 says, and so that {@link CsvFactReader} reads the same facts back. */
public final class CsvWriter {
  private CsvWriter() {}

  /** Hands the header and then each row to a consumer, with its line break. */
  public static void write(List<String> names, List<List<Constant>> rows, Consumer<String> out) {
    out.accept(
        (isRecognisableHeader(names, rows) ? String.join(",", names) : quotedLine(names)) + "\n");
    List<Boolean> codes =
        IntStream.range(0, names.size()).mapToObj(i -> holdsCodes(rows, i)).toList();
    for (List<Constant> row : rows) {
      boolean blank = row.stream().allMatch(value -> value.unquoted().isEmpty());
      List<String> cells =
          IntStream.range(0, row.size())
              .mapToObj(i -> cell(row.get(i), codes.get(i), blank))
              .toList();
      out.accept(line(cells) + "\n");
    }
  }

  /** Tells whether a reader knows the header without quotes, by its words or by its capitals. */
  private static boolean isRecognisableHeader(List<String> names, List<List<Constant>> rows) {
    boolean aboveNumbers =
        IntStream.range(0, names.size())
            .anyMatch(i -> rows.stream().noneMatch(row -> row.get(i) instanceof Constant.Text));
    boolean onlyCapitals =
        names.stream().allMatch(HeaderDetector::isCapitalised)
            && rows.stream()
                .flatMap(List::stream)
                .noneMatch(value -> HeaderDetector.isCapitalised(value.unquoted()));
    return !rows.isEmpty() && (aboveNumbers || onlyCapitals);
  }

  /** A column with a code such as 007 is read as strings, so its digits need no mark. */
  private static boolean holdsCodes(List<List<Constant>> rows, int column) {
    return rows.stream().allMatch(row -> row.get(column) instanceof Constant.Text)
        && rows.stream()
            .map(row -> row.get(column).unquoted())
            .anyMatch(
                text -> isBareDigits(text) && CellSyntax.shapeOf(text) == CellSyntax.Shape.CODE);
  }

  private static boolean isBareDigits(String text) {
    return CellSyntax.isDigits(text)
        && !TextCells.startsFormula(text)
        && CellSyntax.trimmed(text).equals(text);
  }

  private static String cell(Constant value, boolean amongCodes, boolean inBlankRow) {
    String text = value.unquoted();
    boolean asItIs =
        !(value instanceof Constant.Text)
            || (amongCodes && isBareDigits(text))
            || (text.isEmpty() && !inBlankRow);
    return asItIs ? text : TextCells.write(text);
  }

  /** Joins cells, and quotes only those that are empty or hold a quote or any delimiter. */
  static String line(List<String> cells) {
    return cells.stream()
        .map(
            cell ->
                cell.isEmpty() || cell.chars().anyMatch(c -> ",;|\t\"\n".indexOf(c) >= 0)
                    ? quoted(cell)
                    : cell)
        .collect(joining(","));
  }

  static String quotedLine(List<String> cells) {
    return cells.stream().map(CsvWriter::quoted).collect(joining(","));
  }

  private static String quoted(String cell) {
    return '"' + cell.replace("\"", "\"\"") + '"';
  }
}
