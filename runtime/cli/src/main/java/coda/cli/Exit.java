package coda.cli;

import coda.analysis.Verdict;
import coda.cli.remote.RemoteException;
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

  /** Returns the word for a judgement that ends so. */
  String verdict() {
    return switch (this) {
      case DONE -> "viable";
      case REJECTED -> "rejected";
      case LIMIT -> "undecided";
      case BAD_INPUT, RUN_ERROR -> "error";
    };
  }

  static Exit of(Verdict verdict) {
    return switch (verdict.outcome()) {
      case VIABLE -> DONE;
      case REJECTED -> REJECTED;
      case UNDECIDED -> LIMIT;
    };
  }

  static Exit of(RemoteException refusal) {
    return switch (refusal.kind()) {
      case BAD_INPUT -> BAD_INPUT;
      case REJECTED -> REJECTED;
      case LIMIT -> LIMIT;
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
