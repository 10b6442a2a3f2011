package coda.host.simulation;

import static java.util.Objects.requireNonNull;

import coda.analysis.Verdict;
import coda.host.service.AppStatus;
import coda.host.service.HostService;
import coda.host.service.RefusedException;
import coda.host.service.StoredClock;
import coda.host.store.DataFolder;
import coda.host.store.Store;
import coda.vm.Internals;
import coda.vm.simulation.ReplayableRandom;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * One life of a simulated host: a service, and a folder that goes when it is closed. Its methods
 * block, and one thread calls them.
 */
final class SimulatedHost implements AutoCloseable {
  private static final long POLL_MILLIS = 5;

  private final HostService.Setup setup;
  private final Path folder;
  private final Store store;
  private final DataFolder data;
  private final Consumer<Throwable> onCrash;
  private volatile HostService service;

  /** Starts from the host's files. {@code Random} draws as it does in the console. */
  SimulatedHost(HostService.Setup setup, Path folder, Consumer<Throwable> onCrash) {
    this.setup = setup;
    this.folder = folder;
    this.onCrash = onCrash;
    this.data = DataFolder.open(folder, folder.toString());
    this.store = data.store();
    setup.host().random(new ReplayableRandom());
    try {
      this.service = start();
    } catch (RuntimeException e) {
      delete();
      throw e;
    }
  }

  private HostService start() {
    HostService started = new HostService(setup, store);
    started.start();
    var unused =
        started
            .ended()
            .exceptionally(
                crash -> {
                  onCrash.accept(crash);
                  return null;
                });
    return started;
  }

  HostService service() {
    return service;
  }

  /**
   * Takes a step again that has been taken before.
   *
   * @param isOnTrack whether all steps so far have gone as they did then, so that old verdicts
   *     count
   */
  void replay(UserStep step, boolean isOnTrack) {
    if (step instanceof UserStep.Deploy deploy) {
      if (!isOnTrack || !await(service.reinstaller.repeat(deploy.app(), !deploy.keepsFacts()))) {
        requireViable(
            service.deploy(
                deploy.name(),
                deploy.app().bundle(),
                true,
                deploy.keepsFacts() ? Set.of() : Set.of(HostService.DeployOption.FRESH)));
      }
    } else if (step instanceof UserStep.Start app) {
      requireViable(service.startApp(app.name()));
    } else if (step instanceof UserStep.Stop app) {
      await(service.stopApp(app.name()));
    } else if (step instanceof UserStep.Undeploy app) {
      await(service.undeploy(app.name()));
    } else if (step instanceof UserStep.Change change) {
      await(service.change(change.app(), change.facts()));
    } else if (step instanceof UserStep.Emit emit) {
      await(service.emit(emit.event(), emit.object()));
    } else if (step instanceof UserStep.Advance advance) {
      advanceInFull(advance.time());
    } else {
      restart(((UserStep.Restart) step).down());
    }
  }

  private static void requireViable(CompletableFuture<HostService.Deployment> deployment) {
    Verdict verdict = await(deployment).verdict();
    if (!verdict.isViable()) {
      throw Internals.rejection(verdict);
    }
  }

  /** The service gives up on timers that run for long. They have all run once, so they will end. */
  private void advanceInFull(Duration time) {
    long end = elapsed() + time.toMillis();
    for (long now = elapsed(); now < end; now = elapsed()) {
      try {
        await(service.advance(Duration.ofMillis(end - now)));
      } catch (RefusedException e) {
        if (e.reason() != RefusedException.Reason.CONFLICT) {
          throw e;
        }
      }
    }
  }

  /** Returns the logical time, in milliseconds. */
  long elapsed() {
    return await(service.agenda.read()).elapsed();
  }

  /** Replaces the service with a new one on the same store. */
  void restart(Duration down) {
    stop();
    StoredClock.skip(store, Internals.config(setup.host()).start(), down);
    service = start();
  }

  /** Waits for the verdicts that a step has called for, and for all that follows from them. */
  TakenStep settle(UserStep step) {
    while (!await(service.agenda.isIdle())) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(POLL_MILLIS));
    }
    Map<String, AppStatus.State> states = new TreeMap<>();
    await(service.apps()).forEach(app -> states.put(app.name(), app.state()));
    return new TakenStep(
        step,
        await(service.agenda.read()).time(),
        Set.copyOf(await(service.outputs()).keySet()),
        states);
  }

  /** Waits for an answer, and throws what the request has failed with. */
  static <T> T await(CompletableFuture<T> answer) {
    try {
      return answer.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  private void stop() {
    service.stop();
    service.ended().exceptionally(reported -> null).join();
  }

  @Override
  public void close() {
    stop();
    delete();
  }

  private void delete() {
    store.close();
    try {
      data.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Stream.of(requireNonNull(folder.toFile().listFiles())).forEach(File::delete);
    folder.toFile().delete();
  }
}
