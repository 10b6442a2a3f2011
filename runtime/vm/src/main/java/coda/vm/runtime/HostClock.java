package coda.vm.runtime;

import java.time.Instant;

/**
 * The time of a host. It moves only when it is told to, so the same scheduler runs an app in real
 * time and in a test. It has two readings:
 *
 * <ul>
 *   <li>{@link #now} is <em>logical time</em>, which durations are measured in. It is monotonic,
 *       and a stored host {@linkplain #resume resumes} it after a restart. So a logical time may be
 *       stored as it is.
 *   <li>{@link #instant} is <em>wall time</em>, which the calendar follows. It moves along with
 *       logical time, and may also be {@linkplain #set set} forward or back.
 * </ul>
 *
 * <p>There are two ways forward:
 *
 * <ul>
 *   <li>{@link HostRuntime#advance} stops at each timer on the way, so no tick is lost.
 *   <li>{@link #jumpTo} does not stop. A timer that it passes is overdue, and {@link
 *       HostRuntime#runDueTimer} runs that once, however many of its ticks have gone by.
 * </ul>
 */
public final class HostClock {
  private long now;

  /** The wall time at logical time zero, in milliseconds since 1970. */
  private long epoch;

  /** The wall time in milliseconds, as one value that other threads can read. */
  private volatile long wall;

  private volatile boolean followsSystem;

  /** Returns the logical time, in milliseconds. */
  public long now() {
    return now;
  }

  /** Returns the wall time. */
  public Instant instant() {
    return Instant.ofEpochMilli(epoch + now);
  }

  /**
   * Returns the wall time for a call, on any thread. A clock that follows the system's is moved
   * only when its host has work, so calls read the system's instead.
   */
  Instant instantForCalls() {
    return followsSystem ? Instant.now() : Instant.ofEpochMilli(wall);
  }

  void followSystem() {
    followsSystem = true;
  }

  /** Returns the logical time at which the clock will show an instant, unless it is set before. */
  public long logicalTimeOf(Instant instant) {
    return instant.toEpochMilli() - epoch;
  }

  /** Moves to a logical time, unless that is in the past. It runs no timer. */
  public void jumpTo(long millis) {
    now = Math.max(now, millis);
    wall = epoch + now;
  }

  /** Sets the wall time. No logical time passes, so no duration gets longer or shorter. */
  public void set(Instant instant) {
    epoch = instant.toEpochMilli() - now;
    wall = epoch + now;
  }

  /**
   * Goes on from the two readings that an earlier run stored, and keeps the present wall time. The
   * time since then counts, unless the wall time has gone back.
   */
  public void resume(long then, Instant instantThen) {
    Instant present = instant();
    jumpTo(then + Math.max(0, present.toEpochMilli() - instantThen.toEpochMilli()));
    set(present);
  }

  /** Returns what puts the clock back to the present time. */
  public Runnable checkpoint() {
    long then = now;
    long epochThen = epoch;
    return () -> {
      now = then;
      epoch = epochThen;
      wall = epoch + now;
    };
  }
}
