package coda.host.simulation;

import static coda.host.simulation.SimulatedHost.await;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.host.FactChange;
import coda.host.service.AppStatus;
import coda.host.service.CallChanges;
import coda.host.service.HostControls;
import coda.host.service.HostService;
import coda.host.service.RefusedException;
import coda.host.service.Reinstaller;
import coda.vm.Internals;
import coda.vm.bundle.Bundle;
import coda.vm.json.JsonValue;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A simulated host, with the steps that have been taken on it. Any thread may make a request, and
 * none blocks. One thread carries them out in order, and lets the host come to rest after each.
 */
public final class Simulator implements HostControls, AutoCloseable {
  /** Hears of changes, on the simulator's thread. */
  public interface Listener {
    /** Another service has taken over. All that the old one has said is out of date. */
    void replaced(HostService service);

    /** The {@link Progress} is another. */
    void progressed();
  }

  /**
   * What has been done so far.
   *
   * @param opening how many of the steps loaded the apps of the command line; they are not undone
   * @param refused the apps of the command line that were refused, and have not been deployed since
   */
  public record Progress(List<TakenStep> steps, int opening, List<RefusedApp> refused) {}

  private final HostService.Setup setup;
  private final Path folder;
  private final ScenarioSaver saver;
  private final List<Listener> listeners = new CopyOnWriteArrayList<>();
  private final CompletableFuture<Void> ended = new CompletableFuture<>();
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(
          task -> {
            Thread daemon = new Thread(task, "simulator");
            daemon.setDaemon(true);
            return daemon;
          });

  private final List<TakenStep> steps = new ArrayList<>();
  private final Map<String, RefusedApp> refused = new LinkedHashMap<>();

  /** The step that has been answered, and after which the host has yet to come to rest. */
  private @Nullable UserStep unsettled;

  private boolean isOpening = true;
  private int opening;
  private int hosts;
  private volatile SimulatedHost host;
  private volatile Progress progress = new Progress(List.of(), 0, List.of());

  /**
   * Reads the host's files, once and for all. It keeps its stores in folders of their own, below
   * one.
   */
  public Simulator(HostService.Setup setup, Path folder, ScenarioSaver saver) {
    this.setup = setup;
    this.folder = folder;
    this.saver = saver;
    Internals.rememberFiles(setup.host());
    this.host = newHost();
  }

  private SimulatedHost newHost() {
    return new SimulatedHost(
        setup, folder.resolve("host-" + ++hosts), ended::completeExceptionally);
  }

  public void listen(Listener listener) {
    listeners.add(listener);
  }

  /** Returns the present service. Only a change that is made through this class is a step. */
  public HostService service() {
    return host.service();
  }

  public Progress progress() {
    return progress;
  }

  /** Fails after an error that has ended a service. */
  public CompletableFuture<Void> ended() {
    return ended;
  }

  /** Notes an app of the command line that does not even compile. */
  public CompletableFuture<RefusedApp> refuse(RefusedApp app) {
    return submit(() -> noteRefusal(app));
  }

  private RefusedApp noteRefusal(RefusedApp app) {
    if (isOpening || refused.containsKey(app.name())) {
      refused.put(app.name(), app);
    }
    return app;
  }

  /** Makes the steps so far those that the simulation starts from. */
  public CompletableFuture<Boolean> finishOpening() {
    return submit(() -> isOpening = false);
  }

  @Override
  public CompletableFuture<HostService.Deployment> deploy(
      String name,
      byte[] content,
      boolean isBundle,
      Set<HostService.DeployOption> options,
      CallChanges calls) {
    if (options.contains(HostService.DeployOption.DRY_RUN)) {
      return service().deploy(name, content, isBundle, options, calls);
    }
    return submit(
        () -> {
          try {
            HostService.Deployment outcome =
                await(service().deploy(name, content, isBundle, options, calls));
            if (outcome.status() != null) {
              boolean keepsFacts =
                  outcome.replaced() && !options.contains(HostService.DeployOption.FRESH);
              unsettled = new UserStep.Deploy(name, installed(name, outcome), keepsFacts);
            } else {
              noteRefusal(name, content, isBundle, Internals.rejection(outcome.verdict()));
            }
            return outcome;
          } catch (DiagnosticException e) {
            noteRefusal(name, content, isBundle, e);
            throw e;
          }
        });
  }

  private Reinstaller.Installed installed(String name, HostService.Deployment outcome) {
    return await(service().reinstaller.capture(name, outcome.verdict()));
  }

  /** The console sends bundles that it has just made. Later refusals go only to whoever asked. */
  private void noteRefusal(String name, byte[] content, boolean isBundle, RuntimeException reason) {
    if (isOpening && isBundle) {
      noteRefusal(new RefusedApp(name, Bundle.read(content, name).files(), reason));
    }
  }

  @Override
  public CompletableFuture<String> undeploy(String name) {
    return take(new UserStep.Undeploy(name), service -> service.undeploy(name));
  }

  @Override
  public CompletableFuture<AppStatus> stopApp(String name) {
    return submit(
        () -> {
          boolean wasStopped = stateOf(name) == AppStatus.State.STOPPED;
          AppStatus status = await(service().stopApp(name));
          unsettled = wasStopped ? null : new UserStep.Stop(name);
          return status;
        });
  }

  @Override
  public CompletableFuture<HostService.Deployment> startApp(String name) {
    return submit(
        () -> {
          boolean wasIdle =
              Set.of(AppStatus.State.STOPPED, AppStatus.State.FAILED).contains(stateOf(name));
          HostService.Deployment outcome = await(service().startApp(name));
          if (wasIdle && outcome.status() != null) {
            unsettled = new UserStep.Start(name, installed(name, outcome));
          }
          return outcome;
        });
  }

  private AppStatus.State stateOf(String name) {
    return await(service().app(name)).state();
  }

  @Override
  public CompletableFuture<List<Diagnostic>> change(@Nullable String app, FactChange change) {
    return change.told().isEmpty() && change.retracted().isEmpty()
        ? service().change(app, change)
        : take(new UserStep.Change(app, change), service -> service.change(app, change));
  }

  @Override
  public CompletableFuture<Integer> emit(String event, JsonValue object) {
    return take(new UserStep.Emit(event, object), service -> service.emit(event, object));
  }

  private <T> CompletableFuture<T> take(
      UserStep step, Function<HostService, CompletableFuture<T>> request) {
    return submit(
        () -> {
          T answer = await(request.apply(service()));
          unsettled = step;
          return answer;
        });
  }

  /** An advance that is cut short is a step as far as it got. */
  @Override
  public CompletableFuture<Duration> advance(Duration time) {
    return submit(
        () -> {
          checkReach(time);
          long before = host.elapsed();
          try {
            await(service().advance(time));
            return Duration.ofMillis(host.elapsed());
          } finally {
            Duration passed = Duration.ofMillis(host.elapsed() - before);
            unsettled = passed.isZero() ? null : new UserStep.Advance(passed);
          }
        });
  }

  private void checkReach(Duration time) {
    if (time.toMillis() > Long.MAX_VALUE / 2 - host.elapsed()) {
      throw new RefusedException(RefusedException.Reason.CONFLICT, "the clock cannot go that far");
    }
  }

  /** Stops the host, and starts it again on what it has stored, after some time. */
  public CompletableFuture<HostService> restart(Duration down) {
    return submit(
        () -> {
          checkReach(down);
          UserStep step = new UserStep.Restart(down);
          // On a copy, so that a start that fails leaves a host that runs.
          return replay(Stream.concat(taken(steps.size()).stream(), Stream.of(step)).toList());
        });
  }

  /** Takes back the last step, and all that followed from it. */
  public CompletableFuture<HostService> undo() {
    return submit(
        () -> {
          if (steps.size() == opening) {
            throw new RefusedException(
                RefusedException.Reason.CONFLICT, "there is nothing to undo");
          }
          return replay(taken(steps.size() - 1));
        });
  }

  /** Takes back all steps since the opening. */
  public CompletableFuture<HostService> reset() {
    return submit(() -> replay(taken(opening)));
  }

  private List<UserStep> taken(int count) {
    return steps.subList(0, count).stream().map(TakenStep::step).toList();
  }

  /**
   * Takes some steps on a new host, which then replaces the old. If one fails, the old one stays.
   */
  private HostService replay(List<UserStep> wanted) {
    SimulatedHost next = newHost();
    List<TakenStep> replayed = new ArrayList<>();
    try {
      boolean isOnTrack = true;
      for (UserStep step : wanted) {
        next.replay(step, isOnTrack);
        TakenStep taken = next.settle(step);
        isOnTrack &= replayed.size() < steps.size() && taken.equals(steps.get(replayed.size()));
        replayed.add(taken);
      }
    } catch (RuntimeException e) {
      next.close();
      throw e;
    }
    steps.clear();
    steps.addAll(replayed);
    SimulatedHost old = host;
    host = next;
    publishProgress();
    listeners.forEach(listener -> listener.replaced(next.service()));
    old.close();
    return next.service();
  }

  /**
   * Writes the steps so far as a scenario. A file that is there is kept, unless it may be replaced.
   */
  public CompletableFuture<ScenarioSaver.Saved> save(String file, boolean mayReplace) {
    return submit(
        () -> {
          if (!mayReplace && saver.exists(file)) {
            throw new RefusedException(
                RefusedException.Reason.CONFLICT, "there is a file " + file + " already");
          }
          return saver.save(file, List.copyOf(steps));
        });
  }

  /** The answer does not wait for the verdicts that a step calls for, as on a real host. */
  private <T> CompletableFuture<T> submit(Supplier<T> work) {
    CompletableFuture<T> answer = new CompletableFuture<>();
    try {
      thread.execute(
          () -> {
            try {
              answer.complete(work.get());
            } catch (RuntimeException | Error e) {
              answer.completeExceptionally(e);
            }
            settle();
          });
    } catch (RejectedExecutionException e) {
      answer.completeExceptionally(RefusedException.stopping());
    }
    return answer;
  }

  private void settle() {
    UserStep step = unsettled;
    unsettled = null;
    try {
      if (step != null) {
        steps.add(host.settle(step));
      }
    } catch (RefusedException stopping) {
      return;
    }
    opening = isOpening ? steps.size() : opening;
    publishProgress();
  }

  private void publishProgress() {
    Map<String, RefusedApp> standing = new LinkedHashMap<>(refused);
    for (TakenStep taken : steps) {
      if (taken.step() instanceof UserStep.Deploy app) {
        standing.remove(app.name());
      }
    }
    progress = new Progress(List.copyOf(steps), opening, List.copyOf(standing.values()));
    listeners.forEach(Listener::progressed);
  }

  /** Stops at once. A step that is under way fails, as its host has stopped. */
  @Override
  public void close() {
    thread.shutdownNow();
    host.close();
    ended.complete(null);
  }
}
