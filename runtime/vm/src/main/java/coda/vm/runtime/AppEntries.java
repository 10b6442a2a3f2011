package coda.vm.runtime;

import coda.analysis.Verdict;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.lang.CompiledApp;
import coda.vm.exec.ConsoleEvaluation;

/**
 * Verifies the ways into a loaded app that its source does not have: a console expression, and the
 * calls of a function. The caller holds the lock.
 */
final class AppEntries {
  private AppEntries() {}

  /** Does the work of {@link AppInstance#prepare}. */
  static void prepare(AppInstance app, String function) {
    app.requireOpen();
    if (app.definition().callNames().contains(function)) {
      return;
    }
    AppDefinition wider = app.definition().withCall(function);
    if (app.isVerified()) {
      Verdict verdict = viable(app.host().verifier().verifyAlone(app.snapshot(wider)));
      // An app may be suspended for a conflict with another, which this verdict says nothing of.
      if (app.verification().isViable()) {
        app.takeVerdict(new VerificationStatus.Finished(verdict));
      }
    }
    app.widen(wider);
    app.host().turns().comeToRest();
  }

  /** Does the work of {@link AppInstance#evaluate}, and returns the value. */
  static Object evaluate(AppInstance app, CompiledApp expression) {
    if (!app.hasStarted()) {
      throw new DiagnosticException(
          Diagnostic.error(
              "not-running",
              Span.startOf(expression.source()),
              app.hasEverStarted()
                  ? "the app has been stopped"
                  : "the app's start has failed, so its names have no values",
              "repair the app, and `reload`"));
    }
    AppDefinition whole = new AppDefinition(expression, expression.source().name());
    AppVerifier verifier = app.host().verifier();
    viable(
        app.isVerified()
            ? verifier.verifyAlone(app.successor(whole, app.facts()))
            : verifier.waive(whole));
    ConsoleEvaluation evaluation = app.code().lowerEvaluation(expression.core());
    Object value;
    try {
      value = evaluation.run(app.invariants::check);
    } catch (DiagnosticException e) {
      throw new ActivationException(e);
    }
    if (!app.code().activator.transaction().changed().isEmpty()) {
      app.reverify();
    }
    app.settle();
    return value;
  }

  private static Verdict viable(Verdict verdict) {
    if (!verdict.isViable()) {
      throw new NotViableException(verdict);
    }
    return verdict;
  }
}
