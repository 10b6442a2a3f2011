package coda.vm.supervision;

import coda.analysis.Verdict;
import coda.context.host.HostContext;
import coda.context.syntax.Fact;
import coda.vm.runtime.AppDefinition;
import coda.vm.runtime.AppInstance;
import coda.vm.runtime.AppVerifier;
import coda.vm.runtime.VerificationPolicy;
import coda.vm.runtime.VerificationStatus;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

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

  TimeBoxedPolicy(Duration timeBox, HostVersion version) {
    this.timeBox = timeBox;
    this.version = version;
  }

  @Override
  public void hostChanged(HostContext.Change change) {
    hurried = false;
    version.record(change);
  }

  @Override
  public VerificationStatus reverify(AppInstance app, AppVerifier verifier) {
    if (slow.contains(app)) {
      return new VerificationStatus.Pending(app.definition(), verifier.hostName());
    }
    Duration time = hurried ? timeBox.dividedBy(HURRY) : timeBox;
    VerificationStatus status =
        attempt(verifier.withTimeout(time), app.definition(), app.facts(), app.hasStarted());
    if (status instanceof VerificationStatus.Pending) {
      slow.add(app);
      hurried = true;
    }
    return status;
  }

  /** Verifies an app that is not loaded yet, within the time box. */
  VerificationStatus verify(AppDefinition app, List<Fact> facts, AppVerifier verifier) {
    return attempt(verifier.withTimeout(timeBox), app, facts, false);
  }

  private static VerificationStatus attempt(
      AppVerifier verifier, AppDefinition app, List<Fact> facts, boolean started) {
    try {
      Verdict verdict = StoredFactsBlame.verify(verifier, app, facts, started);
      if (verdict.outcome() != Verdict.Outcome.UNDECIDED) {
        return new VerificationStatus.Finished(verdict);
      }
    } catch (RuntimeException | AssertionError e) {
      // The verification on another thread meets it again, and reports it.
    }
    return new VerificationStatus.Pending(app, verifier.hostName());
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
