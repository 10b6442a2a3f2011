package coda.vm.supervision;

import coda.analysis.Failure;
import coda.analysis.Verdict;
import coda.context.syntax.Fact;
import coda.vm.runtime.AppDefinition;
import coda.vm.runtime.AppVerifier;
import java.util.List;
import java.util.Set;

/** Verifies an app that starts from stored facts, and says when those alone get it rejected. */
final class StoredFactsBlame {
  private static final String HELP =
      "the app's stored facts are the cause, since it is viable from its first ones; "
          + "`coda deploy --fresh` drops them";

  private StoredFactsBlame() {}

  /** Does as {@link AppVerifier#verify}, with other help if the stored facts are to blame. */
  static Verdict verify(
      AppVerifier verifier, AppDefinition app, List<Fact> facts, boolean started) {
    Verdict verdict = verifier.verify(app, facts, started);
    List<Fact> initial = app.context().initialFacts();
    if (started
        || verdict.outcome() != Verdict.Outcome.REJECTED
        || Set.copyOf(facts).equals(Set.copyOf(initial))
        || !verifier.verify(app, initial, false).isViable()) {
      return verdict;
    }
    return new Verdict(
        verdict.app(),
        verdict.host(),
        verdict.failures().stream().map(StoredFactsBlame::blame).toList(),
        verdict.warnings());
  }

  private static Failure blame(Failure old) {
    return new Failure(
        old.kind(), old.span(), old.message(), old.trace(), old.reasons(), HELP, old.replay());
  }
}
