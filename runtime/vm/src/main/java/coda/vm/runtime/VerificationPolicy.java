package coda.vm.runtime;

import coda.context.host.HostContext;

/**
 * Decides how a loaded app is verified again, after a change that its verdict does not cover. It is
 * never asked about an app that was loaded unverified.
 */
public interface VerificationPolicy {
  /** Verifies on the spot, so the change that made it necessary waits for the verdict. */
  VerificationPolicy BLOCKING =
      (app, verifier) ->
          new VerificationStatus.Finished(
              verifier.verify(app.definition(), app.facts(), app.hasStarted()));

  /**
   * Verifies an app from its present facts, or puts that off. A policy that puts it off must later
   * pass the verdict to {@link AppInstance#setVerification}.
   */
  VerificationStatus reverify(AppInstance app, AppVerifier verifier);

  /** Hears of each change of the host's facts, before it is asked about any app. */
  default void hostChanged(HostContext.Change change) {}
}
