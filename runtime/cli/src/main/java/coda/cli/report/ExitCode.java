package coda.cli.report;

import coda.analysis.Verdict;
import coda.cli.remote.RemoteException;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;

/**
 * The exit codes, in rising order of precedence: a command with several results exits with the last
 * of them in this list.
 */
public enum ExitCode {
  DONE(0),
  LIMIT(3),
  REJECTED(1),
  BAD_INPUT(2),
  RUN_ERROR(4);

  public final int code;

  ExitCode(int code) {
    this.code = code;
  }

  public ExitCode or(ExitCode other) {
    return compareTo(other) >= 0 ? this : other;
  }

  /** Returns the word for a verification that ends with this code. */
  public String verdict() {
    return switch (this) {
      case DONE -> "viable";
      case REJECTED -> "rejected";
      case LIMIT -> "undecided";
      case BAD_INPUT, RUN_ERROR -> "error";
    };
  }

  public static ExitCode of(Verdict verdict) {
    return switch (verdict.outcome()) {
      case VIABLE -> DONE;
      case REJECTED -> REJECTED;
      case UNDECIDED -> LIMIT;
    };
  }

  public static ExitCode of(RemoteException refusal) {
    return switch (refusal.kind()) {
      case BAD_INPUT -> BAD_INPUT;
      case REJECTED -> REJECTED;
      case LIMIT -> LIMIT;
      case RUN_ERROR -> RUN_ERROR;
    };
  }

  public static ExitCode ofRun(Diagnostic error) {
    return error.severity() == Diagnostic.Severity.LIMIT ? LIMIT : RUN_ERROR;
  }

  public static ExitCode of(DiagnosticException refusal) {
    boolean wrong =
        refusal.diagnostics().stream().anyMatch(d -> d.severity() == Diagnostic.Severity.ERROR);
    return wrong ? BAD_INPUT : LIMIT;
  }
}
