package coda.support.text;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Collects the diagnostics of a stage, so that one run reports several problems. Duplicates are
 * dropped. Any method that records one throws {@link DiagnosticException} once there are too many
 * errors.
 */
public final class DiagnosticCollector {
  /** Past this many, more errors are mostly echoes of the first, and the stage gives up. */
  private static final int MAX_ERRORS = 50;

  private final Set<Diagnostic> found = new LinkedHashSet<>();
  private int errors;

  /**
   * Records a diagnostic.
   *
   * @throws DiagnosticException with all so far, if there are too many errors to go on
   */
  public void add(Diagnostic diagnostic) {
    if (found.add(diagnostic) && diagnostic.severity() != Diagnostic.Severity.WARNING) {
      errors++;
    }
    if (errors >= MAX_ERRORS) {
      throw new DiagnosticException(sorted());
    }
  }

  public void error(String code, Span span, String message, String help) {
    add(Diagnostic.error(code, span, message, help));
  }

  public void warning(String code, Span span, String message, String help) {
    add(Diagnostic.warning(code, span, message, help));
  }

  /** Records what an exception holds. */
  public void addAll(DiagnosticException thrown) {
    thrown.diagnostics().forEach(this::add);
  }

  public int errorCount() {
    return errors;
  }

  /** Ends a stage: throws everything recorded, unless there are only warnings. */
  public void stopOnErrors() {
    if (errors > 0) {
      throw new DiagnosticException(sorted());
    }
  }

  /** Returns the diagnostics file by file, in the order of their places. */
  public List<Diagnostic> sorted() {
    Map<Source, Integer> files = new HashMap<>();
    found.forEach(diagnostic -> files.putIfAbsent(diagnostic.span().source(), files.size()));
    return found.stream()
        .sorted(
            Comparator.<Diagnostic>comparingInt(d -> files.getOrDefault(d.span().source(), 0))
                .thenComparingInt(d -> d.span().start()))
        .toList();
  }
}
