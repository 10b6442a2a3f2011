package coda.host.service;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * A watchdog for the {@link HostLoop}. The loop counts as alive while it has made progress within
 * the longest turn that the limits allow. After that it is either idle or hung, and must answer an
 * empty request to show which.
 */
public final class Heartbeat {
  /** What a turn may take beyond its limit, for a commit or a garbage collection. */
  private static final Duration SLACK = Duration.ofSeconds(1);

  /** An app may settle for this many times the limit on an activation. */
  private static final int ACTIVATIONS_IN_A_TURN = 3;

  private final Supplier<CompletableFuture<?>> ping;
  private final LongSupplier nanosSinceProgress;
  private final Duration longestTurn;
  private CompletableFuture<?> lastPing = CompletableFuture.completedFuture(null);

  Heartbeat(
      Supplier<CompletableFuture<?>> ping, LongSupplier nanosSinceProgress, Duration activation) {
    this.ping = ping;
    this.nanosSinceProgress = nanosSinceProgress;
    this.longestTurn = activation.multipliedBy(ACTIVATIONS_IN_A_TURN).plus(SLACK);
  }

  /** Runs an action, on any thread, if the loop proves to be alive. At most one request waits. */
  public synchronized void ifAlive(Runnable beat) {
    if (Duration.ofNanos(nanosSinceProgress.getAsLong()).compareTo(longestTurn) <= 0) {
      beat.run();
    } else if (lastPing.isDone()) {
      lastPing = ping.get().thenRun(beat);
    }
  }
}
