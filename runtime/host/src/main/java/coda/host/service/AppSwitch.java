package coda.host.service;

import coda.analysis.Verdict;
import coda.host.store.Store;
import coda.vm.Coda;
import coda.vm.Internals;
import coda.vm.runtime.AppDefinition;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Stops apps and starts them again. A stopped app is out of the runtime, but its bundle and its
 * facts stay in the store. To start it is to deploy that bundle again, so it is verified first.
 */
public final class AppSwitch {
  /** With an app's name after it, the setting that is there while the app is stopped. */
  static final String STOPPED = "stopped:";

  private final HostLoop loop;
  private final VerificationPool verifiers;
  private final Deployments deployments;
  private final Store store;

  AppSwitch(HostLoop loop, VerificationPool verifiers, Deployments deployments, Store store) {
    this.loop = loop;
    this.verifiers = verifiers;
    this.deployments = deployments;
    this.store = store;
  }

  /** Stops an app, and withdraws its outputs. It stays stopped when the host restarts. */
  public CompletableFuture<AppStatus> stop(String name) {
    return loop.submit(
        HostLoop.Need.STORAGE,
        () -> {
          DeployedApp deployed = deployments.named(name);
          if (!deployed.isSwitchedOff()) {
            deployments.history.switchedOff(name);
          }
          deployments.unload(deployed);
          deployed.switchOff();
          store.set(STOPPED + name, "true");
          deployments.markDirty(deployed);
          deployments.afterStep();
          return deployed.status();
        });
  }

  /**
   * Starts an app that is stopped or has failed, if it is viable from its stored facts. Any other
   * app is left as it is.
   */
  public CompletableFuture<HostService.Deployment> start(String name) {
    return verifiers.submit(
        () -> {
          Found found = verifiers.onLoop(HostLoop.Need.NOTHING, all -> new Found(all.named(name)));
          return found.verdict == null
              ? redeploy(found.deployed)
              : new HostService.Deployment(found.verdict, found.status, false);
        });
  }

  /** An app as the loop saw it. It has a verdict if it is in the runtime. */
  private record Found(DeployedApp deployed, AppStatus status, @Nullable Verdict verdict) {
    Found(DeployedApp deployed) {
      this(
          deployed,
          deployed.status(),
          deployed.app == null ? null : deployed.app.verification().verdict());
    }
  }

  private HostService.Deployment redeploy(DeployedApp idle) {
    AppDefinition program =
        Internals.definition(Coda.open(idle.bundle, idle.name).orElseThrow()).named(idle.name);
    Store.Release release = new Store.Release(idle.bundle, idle.deployedAt);
    return verifiers.deploy(
        new HostService.Candidate(idle.name, program, release, false),
        false,
        all -> {
          // Or the start would bring back a version that has been replaced or removed.
          if (!all.named(idle.name).equals(idle)) {
            throw new RefusedException(
                RefusedException.Reason.CONFLICT,
                idle.name + " has been started or replaced in the meantime");
          }
        });
  }
}
