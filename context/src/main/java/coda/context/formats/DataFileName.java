package coda.context.formats;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.support.text.Cursor;
import coda.support.text.DiagnosticCollector;
import java.util.Locale;

/** A data file holds one predicate, which is named after it. */
final class DataFileName {
  private DataFileName() {}

  /** Returns the name of a file's predicate, and warns if the file's own name could not serve. */
  static String predicateOf(Source source, DiagnosticCollector diagnostics) {
    String stem = source.name().replaceFirst("(?s).*[/\\\\]", "").replaceFirst("\\.[^.]*$", "");
    StringBuilder word = new StringBuilder();
    stem.codePoints().forEach(c -> word.appendCodePoint(Cursor.continuesWord(c) ? c : '_'));
    String name = word.toString().replaceAll("^_+|_+$", "");
    if (name.isEmpty() || !Character.isLetter(name.codePointAt(0))) {
      throw new DiagnosticException(
          Diagnostic.error(
              "file-name",
              Span.startOf(source),
              "the file's name, " + stem + ", cannot name a predicate",
              "rename the file, to start with a lower-case letter"));
    }
    name = Character.isUpperCase(name.codePointAt(0)) ? name.toLowerCase(Locale.ROOT) : name;
    if (!name.equals(stem)) {
      diagnostics.warning(
          "file-name",
          Span.startOf(source),
          "this file's predicate is called " + name,
          "a predicate's name is a word that starts in lower case; rename the file to say so");
    }
    return name;
  }
}
