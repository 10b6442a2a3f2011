package coda.host.service;

import coda.analysis.Verdict;
import coda.host.store.Store;
import coda.vm.runtime.AppDefinition;
import coda.vm.runtime.VerificationStatus;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Repeats a deployment without its compilation and its proof, for the replay of a simulation. */
public final class Reinstaller {
  /** An app that has been put in place. It has no program if its start has failed. */
  public static final class Installed {
    private final String name;
    private final Store.Release release;
    private final @Nullable AppDefinition program;
    private final Verdict verdict;

    private Installed(DeployedApp deployed, Verdict verdict) {
      this.name = deployed.name;
      this.release = new Store.Release(deployed.bundle, deployed.deployedAt);
      this.program = deployed.app == null ? null : deployed.app.definition();
      this.verdict = verdict;
    }

    public byte[] bundle() {
      return release.bundle();
    }
  }

  private final HostLoop loop;
  private final Deployments deployments;

  Reinstaller(HostLoop loop, Deployments deployments) {
    this.loop = loop;
    this.deployments = deployments;
  }

  /** Gives an app that has just been deployed with a verdict. */
  public CompletableFuture<Installed> capture(String name, Verdict verdict) {
    return loop.submitUnbounded(
        HostLoop.Need.NOTHING, () -> new Installed(deployments.named(name), verdict));
  }

  /**
   * Puts an app in place on its old verdict, and tells whether it could. The caller vouches that
   * this host is in the state that the verdict was for.
   */
  public CompletableFuture<Boolean> repeat(Installed app, boolean fresh) {
    return loop.submitUnbounded(
        HostLoop.Need.STORAGE,
        () -> {
          if (app.program == null) {
            return false;
          }
          HostService.Candidate candidate =
              new HostService.Candidate(app.name, app.program, app.release, fresh);
          deployments.install(
              candidate,
              deployments.snapshotOf(candidate),
              new VerificationStatus.Finished(app.verdict));
          return true;
        });
  }
}
