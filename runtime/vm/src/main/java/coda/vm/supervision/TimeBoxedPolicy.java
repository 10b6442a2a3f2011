package coda.vm.supervision;

import coda.analysis.Verdict;
import coda.context.host.HostContext;
import coda.vm.runtime.AppInstance;
import coda.vm.runtime.AppSnapshot;
import coda.vm.runtime.AppVerifier;
import coda.vm.runtime.Cohort;
import coda.vm.runtime.VerificationPolicy;
import coda.vm.runtime.VerificationStatus;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Verifies on the spot for a short time, and leaves the verdict pending if that is not enough. Most
 * apps are decided in that time, and so never pause.
 */
final class TimeBoxedPolicy implements VerificationPolicy {
  /** Once one app has used up its time after a change, the others get this many times less. */
  private static final int HURRY = 20;

  private final Duration timeBox;
  private final HostVersion version;

  /** The apps whose last verification did not fit. They are not tried on the spot. */
  private final Set<AppInstance> slow = new HashSet<>();

  private boolean hurried;

  /** What was verified ahead of the change that is being made. */
  private Optional<Rehearsal> rehearsed = Optional.empty();

  TimeBoxedPolicy(Duration timeBox, HostVersion version) {
    this.timeBox = timeBox;
    this.version = version;
  }

  @Override
  public void hostChanged(HostContext.Change change) {
    hurried = false;
    version.record(change);
    rehearsed = rehearsed.filter(Rehearsal::hasComeTrue);
  }

  /** Makes one change of the host, with the verdicts of its rehearsal. */
  <T> T using(Rehearsal rehearsal, Supplier<T> change) {
    rehearsed = Optional.of(rehearsal);
    try {
      return change.get();
    } finally {
      rehearsed = Optional.empty();
    }
  }

  @Override
  public VerificationStatus reverify(AppInstance app, AppVerifier verifier) {
    Optional<Verdict> known = rehearsed.flatMap(each -> each.verdictOf(app.snapshot()));
    if (known.isPresent()) {
      return new VerificationStatus.Finished(known.get());
    }
    if (slow.contains(app)) {
      return new VerificationStatus.Pending(app.definition(), verifier.hostName());
    }

    VerificationStatus status =
        attempt(verifier.withTimeout(time()), new Cohort(List.of(app.snapshot()), List.of()))
            .get(0);
    if (status instanceof VerificationStatus.Pending) {
      slow.add(app);
      hurried = true;
    }
    return status;
  }

  private Duration time() {
    return hurried ? timeBox.dividedBy(HURRY) : timeBox;
  }

  @Override
  public Map<AppSnapshot, VerificationStatus> conflicts(Cohort cohort, AppVerifier verifier) {
    Map<AppSnapshot, VerificationStatus> statuses = new HashMap<>();
    Optional<Map<AppInstance, Verdict>> known = rehearsed.flatMap(each -> each.conflictsOf(cohort));
    if (known.isPresent()) {
      for (AppSnapshot app : cohort.subjects()) {
        app.origin()
            .map(known.get()::get)
            .ifPresent(verdict -> statuses.put(app, new VerificationStatus.Finished(verdict)));
      }
      return statuses;
    }
    cohort
        .subjects()
        .forEach(
            app ->
                statuses.put(
                    app, new VerificationStatus.Pending(app.definition(), verifier.hostName())));
    try {
      Map<AppSnapshot, Verdict> conflicts = verifier.withTimeout(time()).conflicts(cohort);
      statuses.keySet().retainAll(conflicts.keySet());
      conflicts.forEach(
          (app, verdict) -> {
            if (verdict.outcome() == Verdict.Outcome.UNDECIDED) {
              hurried = true;
            } else {
              statuses.put(app, new VerificationStatus.Finished(verdict));
            }
          });
    } catch (RuntimeException | AssertionError e) {
      // The verification on another thread meets it again, and reports it.
    }
    return statuses;
  }

  /** Verifies the subjects of a cohort within the time box, or leaves all of them pending. */
  List<VerificationStatus> verify(Cohort cohort, AppVerifier verifier) {
    return attempt(verifier.withTimeout(timeBox), cohort);
  }

  private static List<VerificationStatus> attempt(AppVerifier verifier, Cohort cohort) {
    try {
      List<Verdict> verdicts = StoredFactsBlame.verify(verifier, cohort);
      if (verdicts.stream().noneMatch(each -> each.outcome() == Verdict.Outcome.UNDECIDED)) {
        return verdicts.stream().<VerificationStatus>map(VerificationStatus.Finished::new).toList();
      }
    } catch (RuntimeException | AssertionError e) {
      // The verification on another thread meets it again, and reports it.
    }
    return cohort.subjects().stream()
        .<VerificationStatus>map(
            app -> new VerificationStatus.Pending(app.definition(), verifier.hostName()))
        .toList();
  }

  /** Notes how long an app took to verify elsewhere. If that was quick, it is tried here again. */
  void verifiedElsewhere(AppInstance app, Duration took) {
    if (took.compareTo(timeBox.dividedBy(2)) < 0) {
      slow.remove(app);
    }
  }

  void forget(AppInstance app) {
    slow.remove(app);
  }
}
