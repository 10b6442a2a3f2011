package coda.host.service;

import java.time.Duration;

/**
 * How much of the host's one thread an app has taken beyond its share, as a leaky bucket. Long
 * turns fill it, and it drains as time passes.
 */
final class TimeDebt {
  /** A turn that is longer than this keeps the other apps waiting, and is charged. */
  private static final Duration FAIR_TURN = Duration.ofMillis(50);

  /** The charge for going past a limit, in units of the longest activation. */
  private static final int COST_OF_OVERRUN = 2;

  /** The size of the bucket, in the same units. */
  private static final int MAX_DEBT = 5;

  /** A debt drains in this many times its own length. */
  private static final int REST_FOR_DEBT = 4;

  private final long activationNanos;
  private long debt;
  private long lastCharged = System.nanoTime();

  TimeDebt(Duration longestActivation) {
    this.activationNanos = longestActivation.toNanos();
  }

  void chargeOverrun() {
    charge(COST_OF_OVERRUN * activationNanos);
  }

  /** An overrun is charged by itself, so a turn counts for no more than one activation. */
  void chargeTurn(long nanos) {
    if (nanos > FAIR_TURN.toNanos()) {
      charge(Math.min(nanos, activationNanos));
    }
  }

  private void charge(long nanos) {
    long now = System.nanoTime();
    debt = Math.max(0, debt - (now - lastCharged) / REST_FOR_DEBT) + nanos;
    lastCharged = now;
  }

  boolean isExcessive() {
    return debt > MAX_DEBT * activationNanos;
  }
}
