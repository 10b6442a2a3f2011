package coda.host.service;

import coda.context.Diagnostic;
import coda.context.host.FactChange;
import coda.vm.json.JsonValue;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The requests by which a user changes a host. A real host takes them as they come. A simulation
 * also notes each as a step, so that it can be taken back.
 */
public interface HostControls {
  CompletableFuture<HostService.Deployment> deploy(
      String name,
      byte[] content,
      boolean isBundle,
      Set<HostService.DeployOption> options,
      CallChanges calls);

  /** Deploys an app with just the functions that its old version has prepared. */
  default CompletableFuture<HostService.Deployment> deploy(
      String name, byte[] content, boolean isBundle, Set<HostService.DeployOption> options) {
    return deploy(name, content, isBundle, options, CallChanges.NONE);
  }

  CompletableFuture<String> undeploy(String name);

  CompletableFuture<AppStatus> stopApp(String name);

  CompletableFuture<HostService.Deployment> startApp(String name);

  CompletableFuture<List<Diagnostic>> change(@Nullable String app, FactChange change);

  CompletableFuture<Integer> emit(String event, JsonValue object);

  CompletableFuture<Duration> advance(Duration time);
}
