package coda.context.formats;

import coda.context.syntax.Constant;
import coda.context.syntax.Term;
import coda.support.Escapes;
import coda.support.Prose;
import coda.support.text.DiagnosticCollector;
import org.jspecify.annotations.Nullable;

/** Watches one column of a JSON file for strings among its numbers. */
final class JsonColumn {
  private final String name;
  private long numbers;
  private long quotedNumbers;
  private long words;
  private boolean codes;
  private boolean fractions;
  private Term.@Nullable Value firstQuoted;
  private Term.@Nullable Value firstWord;

  /** Takes the name as a message shows it. */
  JsonColumn(String name) {
    this.name = name;
  }

  void observe(Term.Value cell) {
    if (!(cell.constant() instanceof Constant.Text text)) {
      numbers++;
    } else if (CellSyntax.isDigits(CellSyntax.trimmed(text.value()))) {
      quotedNumbers++;
      codes = codes || CellSyntax.shapeOf(text.value()) == CellSyntax.Shape.CODE;
      fractions = fractions || text.value().contains(".") || text.value().contains(",");
      firstQuoted = firstQuoted == null ? cell : firstQuoted;
    } else {
      words++;
      firstWord = firstWord == null ? cell : firstWord;
    }
  }

  boolean hasNumbers() {
    return numbers > 0;
  }

  /**
   * Digits that are all in quotes may be meant as strings, such as ids. They are taken for numbers
   * if they have fractions, or if the file puts every number in quotes.
   */
  void check(boolean fileHasNumbers, DiagnosticCollector diagnostics) {
    boolean meantAsNumbers = numbers > 0 || (!codes && (fractions || !fileHasNumbers));
    if (meantAsNumbers && numbers + quotedNumbers >= words) {
      warn(firstQuoted, "if it is a number, write it without quotes", diagnostics);
      warn(firstWord, "if the row is a total, a note or a missing reading, remove it", diagnostics);
    }
  }

  private void warn(Term.@Nullable Value cell, String help, DiagnosticCollector diagnostics) {
    if (cell != null) {
      diagnostics.warning(
          "mixed-column",
          cell.span(),
          "column "
              + name
              + " holds numbers, but this value is read as the string "
              + Escapes.quoted(Prose.shortened(cell.constant().unquoted(), 40)),
          help);
    }
  }
}
