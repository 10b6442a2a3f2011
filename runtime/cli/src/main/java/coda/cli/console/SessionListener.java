package coda.cli.console;

import coda.analysis.Verdict;
import coda.cli.remote.RemoteException;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;

/** Hears what a session says. By default it ignores all. */
public interface SessionListener {
  /** The app prints, in any characters. */
  default void printed(String text) {}

  /** A question is answered, in lines that are safe for a terminal. */
  default void answered(String lines) {}

  /** Tells whether the user wants to know what each change has led to. Finding out takes time. */
  default boolean wantsNews() {
    return false;
  }

  /** Something has followed from a change. */
  default void news(String line) {}

  default void warned(Diagnostic warning) {}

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
