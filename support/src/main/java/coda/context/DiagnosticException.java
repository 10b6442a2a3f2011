package coda.context;

import static java.util.stream.Collectors.joining;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Thrown when input is wrong or past a limit. Its message is its diagnostics, rendered. */
public final class DiagnosticException extends RuntimeException {
  private final List<Diagnostic> diagnostics;

  public DiagnosticException(List<Diagnostic> diagnostics) {
    this.diagnostics = List.copyOf(diagnostics);
  }

  public DiagnosticException(Diagnostic diagnostic) {
    this(List.of(diagnostic));
  }

  public DiagnosticException(Diagnostic diagnostic, @Nullable Throwable cause) {
    super(cause);
    this.diagnostics = List.of(diagnostic);
  }

  /** Returns the diagnostics, as an unmodifiable list. There may be warnings among the errors. */
  public List<Diagnostic> diagnostics() {
    return diagnostics;
  }

  @Override
  public String getMessage() {
    return diagnostics.stream().map(Diagnostic::render).collect(joining());
  }
}
