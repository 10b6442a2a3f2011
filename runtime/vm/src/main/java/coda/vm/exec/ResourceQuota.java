package coda.vm.exec;

import coda.support.Interrupts;
import coda.support.text.Durations;
import coda.vm.values.Fault;
import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What one app may spend at a time. The work itself asks, through {@link Interrupts}, whether it
 * may go on, so it is stopped where it can be rolled back.
 */
public final class ResourceQuota {
  /** The codes of the errors that an app meets by taking too much. */
  public static final Set<String> OVERRUNS =
      Set.of(
          "too-long",
          "too-much-memory",
          "too-much-output",
          "too-many-facts",
          "out-of-memory",
          "stack-overflow",
          "no-rest");

  private static final long NANOS_BETWEEN_WEIGHINGS = 200_000;
  private static final long LARGE_ALLOCATION = 1 << 16;
  private static final int ACTIVATIONS_IN_A_SETTLING = 3;

  /**
   * The limits on one activation, and on the facts that an app keeps.
   *
   * @param bytes on all that is allocated, whether or not it is kept
   * @param outputBytes on what is printed and emitted
   */
  public record Limits(
      Duration time, long bytes, long outputBytes, long factBytes, long derivedFacts) {}

  /** Loading this takes time, which only a run with limits spends. */
  private static final class Memory {
    static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  }

  private final @Nullable Limits limits;
  private boolean armed;
  private long turnStart;

  /** Most activations end before their first check, so these are read only then. */
  private boolean measuring;

  private long start;
  private long weighed;
  private long allocatedBefore;
  private long output;

  public ResourceQuota(@Nullable Limits limits) {
    this.limits = limits;
  }

  /** Does some work of the app's: an activation, and the settling that follows. */
  public void turn(Runnable work) {
    if (limits == null) {
      work.run();
    } else {
      turnStart = System.nanoTime();
      Interrupts.watching(this::check, work);
    }
  }

  /** Does one piece of work, outside any app, that may take what an activation may. */
  public void once(Runnable work) {
    turn(
        () -> {
          begin();
          work.run();
        });
  }

  boolean isLimited() {
    return limits != null;
  }

  boolean isTurnOver() {
    return limits != null
        && System.nanoTime() - turnStart > ACTIVATIONS_IN_A_SETTLING * limits.time.toNanos();
  }

  void begin() {
    armed = true;
    measuring = false;
    output = 0;
  }

  void end() {
    armed = false;
  }

  public void spendOutput(long bytes) {
    output += bytes;
    if (limits != null && output > limits.outputBytes) {
      throw new Fault(
          "too-much-output",
          null,
          "this has printed or emitted more than the limit of "
              + megabytes(limits.outputBytes)
              + " at once",
          "look for a loop that prints or emits");
    }
  }

  /** Takes the size of the facts that the app would keep. */
  public void checkFacts(long bytes) {
    if (limits != null && bytes > limits.factBytes) {
      throw new Fault(
          "too-many-facts",
          null,
          "the app's facts would be larger than the limit of " + megabytes(limits.factBytes),
          "retract the facts that it no longer needs");
    }
  }

  private void check(long coming) {
    if (!armed || limits == null) {
      return;
    }
    long now = System.nanoTime();
    if (!measuring) {
      measuring = true;
      allocatedBefore = Memory.THREADS.getCurrentThreadAllocatedBytes();
      now = System.nanoTime();
      start = now;
      weighed = now;
    }
    if (now - start > limits.time.toNanos()) {
      throw new Fault(
          "too-long",
          null,
          "this has run past the limit of " + Durations.write(limits.time),
          "check that its recursions end, or raise --max-time");
    }
    if (coming > LARGE_ALLOCATION || now - weighed > NANOS_BETWEEN_WEIGHINGS) {
      weighed = now;
      if (Memory.THREADS.getCurrentThreadAllocatedBytes() - allocatedBefore
          > limits.bytes - coming) {
        throw new Fault(
            "too-much-memory",
            null,
            "this has allocated more than the limit of " + megabytes(limits.bytes),
            "look for a recursion, a list or a string without end, or raise --max-memory");
      }
    }
  }

  private static String megabytes(long bytes) {
    return (bytes >> 20) + " MB";
  }
}
