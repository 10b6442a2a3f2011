package coda.vm.runtime;

import coda.analysis.Verdict;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.syntax.Fact;
import coda.support.Prose;
import java.util.List;
import java.util.function.Consumer;

/**
 * Replaces an app by another version, whole or not at all. The new version is verified and runs its
 * start beside the old one, so that there is nothing to take back if either fails. Calls go on in
 * the old version until the new one is at rest.
 */
public final class Replacement {
  private Replacement() {}

  /**
   * Replaces an app. The new version keeps its changes of facts, its timers and its prepared
   * functions, and starts unless the old one was still waiting to.
   *
   * @param swapped is given the new version as it takes the old one's place
   * @throws NotViableException unless the new version is viable
   * @throws DiagnosticException if it cannot be linked, or lacks a prepared function
   * @throws ActivationException on a run-time error in its start
   */
  public static void replace(
      AppInstance old, AppDefinition program, Consumer<AppInstance> swapped) {
    HostRuntime host = old.host();
    host.runningApps(
        () -> {
          old.requireOpen();
          AppDefinition next = program.withCalls(old.definition().callNames());
          StartingFacts facts = StartingFacts.after(old, next);
          AppSnapshot snapshot = old.successor(next, facts.facts());
          AppInstance app = standBy(snapshot, old);
          host.loader().install(app, snapshot);
          swapped.accept(app);
          try {
            host.turns().giveTurn(app);
            host.turns().comeToRest();
            // A proof knows nothing of events that a start has left, so this waits for the rest.
            host.loader().reconsiderRivalsOf(old);
            host.turns().comeToRest();
          } finally {
            old.release();
          }
          warnOfDropped(facts.setAside(), app);
        });
  }

  /** Returns the new version, verified and started, which the host does not know of yet. */
  private static AppInstance standBy(AppSnapshot snapshot, AppInstance old) {
    HostRuntime host = old.host();
    Verdict verdict =
        old.isVerified() ? host.verify(snapshot) : host.verifier().waive(snapshot.definition());
    if (!verdict.isViable()) {
      throw new NotViableException(verdict);
    }
    AppInstance app =
        host.loader()
            .instantiate(snapshot, old.isVerified(), new VerificationStatus.Finished(verdict));
    app.resumeTimers(old.timerMemory());
    if (old.hasStarted() || !old.isAlive()) {
      try {
        app.commitStart();
      } catch (RuntimeException e) {
        app.release();
        throw e;
      }
    }
    return app;
  }

  private static void warnOfDropped(List<Fact> facts, AppInstance app) {
    if (!facts.isEmpty()) {
      List<String> shown =
          facts.stream().map(fact -> Prose.shortened(fact.toString(), 80)).toList();
      app.warn(
          Diagnostic.warning(
              "dropped-facts",
              app.definition().place(),
              "these facts fit no predicate of this version, and are dropped: "
                  + Prose.abridged(shown, 5, "and"),
              "to keep them, declare their predicates `own`, with the types that they had"));
    }
  }
}
