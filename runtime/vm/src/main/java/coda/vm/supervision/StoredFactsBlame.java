package coda.vm.supervision;

import coda.analysis.Failure;
import coda.analysis.Verdict;
import coda.vm.runtime.AppSnapshot;
import coda.vm.runtime.AppVerifier;
import coda.vm.runtime.Cohort;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Verifies an app that starts from stored facts, and says when those alone get it rejected. */
final class StoredFactsBlame {
  private static final String HELP =
      "the app's stored facts are the cause, since it is viable from its first ones; "
          + "`coda deploy --fresh` drops them";

  private StoredFactsBlame() {}

  /** Verifies the one subject of a cohort, with other help if its stored facts are to blame. */
  static Verdict verify(AppVerifier verifier, Cohort cohort) {
    AppSnapshot app = cohort.subjects().get(0);
    Verdict verdict = verifier.verify(cohort).get(0);
    if (app.hasStarted()
        || verdict.outcome() != Verdict.Outcome.REJECTED
        || (Set.copyOf(app.facts()).equals(Set.copyOf(app.fresh().facts())) && !app.remembers())
        || !verifier.verify(new Cohort(List.of(app.fresh()), cohort.peers())).get(0).isViable()) {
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
        old.kind(),
        old.span(),
        old.message(),
        old.trace(),
        old.reasons(),
        HELP,
        old.replay(),
        old.folded(),
        Optional.empty(),
        old.apps());
  }
}
