package coda.vm.exec;

import coda.support.Interrupts;
import coda.support.text.Durations;
import coda.vm.values.Fault;
import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The time, memory and output that one app may spend. Enforcement is cooperative: the work polls
 * through {@link Interrupts}, so it is stopped only where it can be rolled back. Going past a limit
 * throws a {@link Fault}.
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

  private static final long NANOS_BETWEEN_MEMORY_CHECKS = 200_000;
  private static final long LARGE_ALLOCATION = 1 << 16;
  private static final int ACTIVATIONS_PER_TURN = 3;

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
  private boolean inActivation;
  private long turnStart;

  /** Most activations end before their first poll, so measuring starts only then. */
  private boolean measuring;

  private long start;
  private long lastMemoryCheck;
  private long allocatedBefore;
  private long output;

  /** Makes a quota, which is unlimited if the limits are null. */
  public ResourceQuota(@Nullable Limits limits) {
    this.limits = limits;
  }

  /** Runs one turn of the app: an activation, and the settling that follows. */
  public void turn(Runnable work) {
    if (limits == null) {
      work.run();
    } else {
      turnStart = System.nanoTime();
      Interrupts.withListener(this::check, work);
    }
  }

  /** Does one piece of work, such as a query or a call, that may take what an activation may. */
  public <T> T once(Supplier<T> work) {
    if (limits == null) {
      return work.get();
    }
    List<T> result = new ArrayList<>(1);
    begin();
    turn(() -> result.add(work.get()));
    return result.get(0);
  }

  boolean isLimited() {
    return limits != null;
  }

  boolean isTurnOver() {
    return limits != null
        && System.nanoTime() - turnStart > ACTIVATIONS_PER_TURN * limits.time.toNanos();
  }

  void begin() {
    inActivation = true;
    measuring = false;
    output = 0;
  }

  void end() {
    inActivation = false;
  }

  /**
   * Counts printed or emitted bytes against the activation under way, and throws past the limit.
   */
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

  /** Throws if the app may not keep facts of this total size. */
  public void checkFacts(long bytes) {
    if (limits != null && bytes > limits.factBytes) {
      throw new Fault(
          "too-many-facts",
          null,
          "the app's facts would be larger than the limit of " + megabytes(limits.factBytes),
          "retract the facts that it no longer needs");
    }
  }

  private void check(long requestedBytes) {
    if (!inActivation || limits == null) {
      return;
    }
    long now = System.nanoTime();
    if (!measuring) {
      measuring = true;
      allocatedBefore = Memory.THREADS.getCurrentThreadAllocatedBytes();
      now = System.nanoTime();
      start = now;
      lastMemoryCheck = now;
    }
    if (now - start > limits.time.toNanos()) {
      throw new Fault(
          "too-long",
          null,
          "this has run past the limit of " + Durations.write(limits.time),
          "check that its recursions end, or raise --max-time");
    }
    if (requestedBytes > LARGE_ALLOCATION || now - lastMemoryCheck > NANOS_BETWEEN_MEMORY_CHECKS) {
      lastMemoryCheck = now;
      if (Memory.THREADS.getCurrentThreadAllocatedBytes() - allocatedBefore
          > limits.bytes - requestedBytes) {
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
