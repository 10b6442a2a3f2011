package coda.context.host;

import static java.util.Objects.requireNonNull;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.context.formats.ColumnChoice;
import coda.context.formats.CsvFactReader;
import coda.context.formats.HeaderMode;
import coda.context.formats.IrisParser;
import coda.context.formats.JsonFactReader;
import coda.context.syntax.Atom;
import coda.context.syntax.ClauseParser;
import coda.context.syntax.Clauses;
import coda.support.text.DiagnosticCollector;
import coda.support.text.ResourceGuard;
import coda.support.text.SourceFiles;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One file of a host or of any knowledge base. The extension of its name gives its format.
 *
 * @param name the file's name, which may end in a {@link ColumnChoice} such as {@code #room+watts}
 * @param text reads the file, and may throw {@link DiagnosticException}
 * @param header for a table, what the user has said of its first row
 */
public record HostFile(String name, Supplier<Source> text, HeaderMode header) {
  private static final int MAX_MEGABYTES = 256;

  /** Returns a file on disk, which diagnostics will call {@code name}. */
  public static HostFile at(Path file, String name, HeaderMode header) {
    ColumnChoice choice = ColumnChoice.parse(name);
    Path path =
        choice.names().isEmpty()
            ? file
            : file.resolveSibling(ColumnChoice.parse(String.valueOf(file.getFileName())).file());
    return new HostFile(name, () -> read(path, choice.file()), header);
  }

  private static Source read(Path file, String name) {
    Span place = Span.startOf(new Source(name, ""));
    if (name.endsWith(".coda")) {
      throw new DiagnosticException(
          Diagnostic.error(
              "file", place, name + " is an app, and Datalog is wanted here", "name a .dl file"));
    }
    return ResourceGuard.guard(place, () -> SourceFiles.read(file, name, MAX_MEGABYTES));
  }

  public boolean isIris() {
    return extension().equals("iris");
  }

  private String extension() {
    String file = ColumnChoice.parse(name).file();
    return file.substring(file.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
  }

  /** Returns a file that is read at its first use, and keeps that text. */
  public HostFile remembered() {
    AtomicReference<@Nullable Source> known = new AtomicReference<>();
    return new HostFile(
        name,
        () -> requireNonNull(known.updateAndGet(old -> old == null ? text.get() : old)),
        header);
  }

  /** Returns this file with its text read, once and for all. */
  HostFile read() {
    ColumnChoice choice = ColumnChoice.parse(name);
    Source source =
        choice.names().isEmpty() ? text.get() : new Source(choice.file(), text.get().text());
    return new HostFile(name, () -> source, header);
  }

  /** Hands each fact to a consumer, and returns the other clauses. */
  Clauses parse(DiagnosticCollector diagnostics, Consumer<Atom> facts) {
    Source source = text.get();
    ColumnChoice choice = ColumnChoice.parse(name);
    switch (extension()) {
      case "csv", "tsv" -> CsvFactReader.read(source, header, choice, diagnostics, facts);
      case "json", "jsonl", "ndjson" -> JsonFactReader.read(source, choice, diagnostics, facts);
      default -> {
        return isIris()
            ? IrisParser.file(source, diagnostics, facts)
            : ClauseParser.file(source, diagnostics, facts);
      }
    }
    return Clauses.empty();
  }
}
