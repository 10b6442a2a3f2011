package coda.vm;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A program, or the problems that keep a source from being one. */
public final class Compilation {
  private final @Nullable Program program;
  private final List<Diagnostic> diagnostics;

  Compilation(@Nullable Program program, List<Diagnostic> diagnostics) {
    this.program = program;
    this.diagnostics = diagnostics;
  }

  /** Returns the program, unless there were errors. */
  public Optional<Program> program() {
    return Optional.ofNullable(program);
  }

  /** Returns the errors and warnings, file by file in the order of their places. */
  public List<Diagnostic> diagnostics() {
    return diagnostics;
  }

  /** Returns the program, or throws {@link DiagnosticException} with the diagnostics. */
  public Program orElseThrow() {
    return program().orElseThrow(() -> new DiagnosticException(diagnostics));
  }
}
