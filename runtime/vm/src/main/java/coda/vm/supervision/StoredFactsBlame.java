package coda.vm.supervision;

import coda.analysis.Failure;
import coda.analysis.Verdict;
import coda.vm.runtime.AppSnapshot;
import coda.vm.runtime.AppVerifier;
import coda.vm.runtime.Cohort;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Verifies an app that starts from stored facts, and says when those alone get it rejected. */
final class StoredFactsBlame {
  private static final String HELP =
      "the app's stored facts are the cause, since it is viable from its first ones; "
          + "`coda deploy --fresh` drops them";

  private StoredFactsBlame() {}

  /** Verifies the subjects of a cohort, with other help where stored facts are to blame. */
  static List<Verdict> verify(AppVerifier verifier, Cohort cohort) {
    List<Verdict> verdicts = new ArrayList<>(verifier.verify(cohort));
    for (int i = 0; i < verdicts.size(); i++) {
      Verdict verdict = verdicts.get(i);
      if (verdict.outcome() == Verdict.Outcome.REJECTED && isViableFresh(verifier, cohort, i)) {
        List<Failure> blamed = verdict.failures().stream().map(StoredFactsBlame::blame).toList();
        verdicts.set(i, new Verdict(verdict.app(), verdict.host(), blamed, verdict.warnings()));
      }
    }
    return verdicts;
  }

  private static boolean isViableFresh(AppVerifier verifier, Cohort cohort, int subject) {
    AppSnapshot app = cohort.subjects().get(subject);
    if (app.hasStarted()
        || (Set.copyOf(app.facts()).equals(Set.copyOf(app.fresh().facts())) && !app.remembers())) {
      return false;
    }
    List<AppSnapshot> subjects = new ArrayList<>(cohort.subjects());
    subjects.set(subject, app.fresh());
    return verifier.verify(new Cohort(subjects, cohort.peers())).get(subject).isViable();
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
        old.apps(),
        old.timeline());
  }
}
