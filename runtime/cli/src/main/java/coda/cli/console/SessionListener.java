package coda.cli.console;

import coda.analysis.Verdict;
import coda.cli.remote.RemoteException;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;

/**
 * Receives the output and the errors of a {@link ConsoleSession}. Each method does nothing by
 * default.
 */
public interface SessionListener {
  /** The app has printed some text, which may hold control characters. */
  default void printed(String text) {}

  /** A question is answered, in lines that are safe for a terminal. */
  default void answered(String lines) {}

  /** Tells whether the user wants a summary of each change, which takes time to work out. */
  default boolean wantsNotices() {
    return false;
  }

  /** A line for a person at the prompt, such as which handlers a change has run. */
  default void notice(String line) {}

  default void warned(Diagnostic warning) {}

  /** A live host has sent warnings, in lines that are safe for a terminal. */
  default void hostWarned(String rendered) {}

  /** A command was a mistake, and has changed nothing. */
  default void refused(DiagnosticException mistake) {}

  /** A live host has not carried out a command. */
  default void refused(RemoteException refusal, Span command) {}

  /** An app or an expression is not viable, and has not run. */
  default void rejected(Verdict verdict) {}

  /** A change has suspended the app. */
  default void suspended(Verdict verdict) {}

  /** An {@code expect} does not hold. */
  default void expectationFailed(Diagnostic expectation) {}

  /** An activation has ended in a run-time error. */
  default void crashed(Diagnostic error) {}
}
