package coda.vm.runtime;

import coda.context.host.HostContext;
import java.util.HashMap;
import java.util.Map;

/**
 * Decides how a loaded app is verified again, after a change that its verdict does not cover. It is
 * never asked about an app that was loaded unverified.
 */
public interface VerificationPolicy {
  /** Verifies on the spot, so the change that made it necessary waits for the verdict. */
  VerificationPolicy BLOCKING =
      (app, verifier) -> new VerificationStatus.Finished(verifier.verifyAlone(app.snapshot()));

  /**
   * Verifies an app alone, as it is now, or puts that off. A policy that puts it off must later
   * pass the verdict to {@link AppInstance#setVerification}.
   */
  VerificationStatus reverify(AppInstance app, AppVerifier verifier);

  /**
   * Judges together some apps that are viable alone, or puts that off in the same way. Returns the
   * status of each subject that may not run.
   */
  default Map<AppSnapshot, VerificationStatus> conflicts(Cohort cohort, AppVerifier verifier) {
    Map<AppSnapshot, VerificationStatus> statuses = new HashMap<>();
    verifier
        .conflicts(cohort)
        .forEach((app, verdict) -> statuses.put(app, new VerificationStatus.Finished(verdict)));
    return statuses;
  }

  /** Hears of each change of the host's facts, before it is asked about any app. */
  default void hostChanged(HostContext.Change change) {}
}
