package coda.cli;

import coda.analysis.Verdict;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;

/** The exit codes. Over several verdicts, a later constant wins over an earlier one. */
enum Exit {
  DONE(0),
  LIMIT(3),
  REJECTED(1),
  BAD_INPUT(2),
  RUN_ERROR(4);

  final int code;

  Exit(int code) {
    this.code = code;
  }

  Exit or(Exit other) {
    return compareTo(other) >= 0 ? this : other;
  }

  static Exit of(Verdict verdict) {
    return switch (verdict.outcome()) {
      case VIABLE -> DONE;
      case REJECTED -> REJECTED;
      case UNDECIDED -> LIMIT;
    };
  }

  static Exit ofRun(Diagnostic error) {
    return error.severity() == Diagnostic.Severity.LIMIT ? LIMIT : RUN_ERROR;
  }

  static Exit of(DiagnosticException refusal) {
    boolean wrong =
        refusal.diagnostics().stream().anyMatch(d -> d.severity() == Diagnostic.Severity.ERROR);
    return wrong ? BAD_INPUT : LIMIT;
  }
}
