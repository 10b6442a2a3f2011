package coda.host.service;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * A watchdog for the {@link HostLoop}. A beat is an empty request that the loop has answered. While
 * such a request waits behind other work, the loop counts as alive only if its present turn is no
 * longer than the limits allow.
 */
public final class Heartbeat {
  /** What a turn may take beyond its limit, for a commit or a garbage collection. */
  private static final Duration SLACK = Duration.ofSeconds(1);

  /** An app may settle for this many times the limit on an activation. */
  private static final int ACTIVATIONS_IN_A_TURN = 3;

  private final Supplier<CompletableFuture<?>> ping;
  private final LongSupplier nanosInThisTurn;
  private final Duration longestTurn;
  private CompletableFuture<?> lastPing = CompletableFuture.completedFuture(null);

  Heartbeat(
      Supplier<CompletableFuture<?>> ping, LongSupplier nanosInThisTurn, Duration activation) {
    this.ping = ping;
    this.nanosInThisTurn = nanosInThisTurn;
    this.longestTurn = activation.multipliedBy(ACTIVATIONS_IN_A_TURN).plus(SLACK);
  }

  /** Runs an action, on any thread, if the loop proves to be alive. At most one request waits. */
  public synchronized void ifAlive(Runnable beat) {
    if (lastPing.isDone()) {
      lastPing = ping.get().thenRun(beat);
    } else if (Duration.ofNanos(nanosInThisTurn.getAsLong()).compareTo(longestTurn) <= 0) {
      beat.run();
    }
  }
}
