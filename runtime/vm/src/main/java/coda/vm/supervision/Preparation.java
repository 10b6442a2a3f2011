package coda.vm.supervision;

import coda.analysis.Verdict;
import coda.vm.runtime.AppDefinition;
import coda.vm.runtime.AppInstance;
import coda.vm.runtime.AppSnapshot;
import coda.vm.runtime.AppState;
import coda.vm.runtime.Cohort;
import java.util.List;

/**
 * Prepares one more function of a running app, which does not pause for it. The function is
 * verified from a snapshot, for all the states that the app can reach from there. So the verdict
 * still counts after the app has run on, unless something has happened that no proof foresees: a
 * change of the envelope, or of the app's facts from outside.
 */
public final class Preparation {
  private final AppInstance app;
  private final AppSnapshot before;
  private final AppSnapshot widened;
  private final HostVersion version;
  private final VerificationTask task;
  private boolean isProved;

  Preparation(AppInstance app, AppDefinition wider, HostVersion version) {
    this.app = app;
    this.before = app.snapshot();
    this.widened = app.snapshot(wider);
    this.version = version;
    this.task = new VerificationTask(new Cohort(List.of(widened), List.of()), app.host(), version);
  }

  /** Finds the verdict. Any one thread may call it. */
  public Verdict verify() {
    Verdict verdict = task.verifyAlone();
    isProved = verdict.isViable();
    return verdict;
  }

  /** Lets calls in, unless the verdict is stale, and tells which. It is for the owner's thread. */
  public boolean complete() {
    boolean counts =
        isProved
            && app.state() == AppState.RUNNING
            && app.definition().equals(before.definition())
            && before.hasSameVerdict(app.snapshot())
            && version.isUnchangedSince(task.epoch, task.cohort.dependsOn(app.host().context()));
    if (counts) {
      app.takeCalls(widened.definition());
    }
    return counts;
  }
}
