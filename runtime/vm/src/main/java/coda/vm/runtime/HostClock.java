package coda.vm.runtime;

/**
 * The logical time of a host, in milliseconds from its start. It moves only when it is told to, so
 * the same scheduler runs an app in real time and in a test. There are two ways forward:
 *
 * <ul>
 *   <li>{@link HostRuntime#advance} stops at each timer on the way, so no tick is lost.
 *   <li>{@link #jumpTo} does not stop. A timer that it passes is overdue, and {@link
 *       HostRuntime#runDueTimer} runs that once, however many of its ticks have gone by.
 * </ul>
 */
public final class HostClock {
  private long now;

  public long now() {
    return now;
  }

  /** Moves to a time, unless that is in the past. It runs no timer. */
  public void jumpTo(long millis) {
    now = Math.max(now, millis);
  }

  /** Returns what puts the clock back to the present time. */
  public Runnable checkpoint() {
    long then = now;
    return () -> now = then;
  }
}
