package coda.host.service;

import coda.support.Escapes;
import coda.support.Prose;
import coda.vm.json.ResultJson;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Counts and logs whatever the host has to drop, by its cause. The first drop of a kind is logged
 * at once, and those that follow it are summed up every ten seconds. Any thread may call this.
 */
public final class DropLog {
  private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(10);

  /** Past this many kinds at once, further ones are only summed up. */
  private static final int MAX_KINDS = 100;

  /** Why something is dropped. */
  public enum Cause {
    /** A message, or a field of it, cannot be used. */
    BAD_MESSAGE,
    /** A reading came from a device that is offline. */
    DEVICE_OFFLINE,
    /** An event came for an app that does not run. */
    APP_NOT_RUNNING,
    /** Facts changed while an app could not react. It later sees only those that still hold. */
    CHANGE_MISSED,
    /** An app has emitted more events than may wait to be published. */
    OUTBOX_FULL,
    /** An emitted event has waited past the age that the mapping allows. */
    EXPIRED,
    /** An emitted event does not fit its template, or its receiver will not take it. */
    UNDELIVERABLE,
    /** More events were emitted at once than the streams can be given. */
    STREAM_FULL
  }

  /** Some drops that have been counted, and not yet logged. */
  private static final class Run {
    final long start = System.nanoTime();
    long count;
  }

  private final Consumer<String> console;
  private Runnable wake = () -> {};
  private final Map<Cause, Long> counts = new EnumMap<>(Cause.class);
  private final Map<String, Run> runs = new LinkedHashMap<>();

  DropLog(Consumer<String> console) {
    this.console = console;
  }

  /** Takes one line that says what is dropped and why. Drops with the same line are of one kind. */
  public void record(Cause cause, String headline) {
    record(cause, headline, "");
  }

  /** Takes further lines as well, which are logged with the first drop of a kind. */
  public synchronized void record(Cause cause, String headline, String detail) {
    counts.merge(cause, 1L, Long::sum);
    Run run = runs.get(headline);
    if (run != null) {
      run.count++;
    } else if (runs.size() >= MAX_KINDS) {
      runs.computeIfAbsent(
              "something else is dropped (" + ResultJson.word(cause) + ")", key -> new Run())
          .count++;
    } else {
      runs.put(headline, new Run());
      if (runs.size() == 1) {
        wake.run();
      }
      console.accept(
          Escapes.visible(headline)
              + (detail.isEmpty() ? "" : ":\n" + detail.stripTrailing())
              + "\n");
    }
  }

  /** Takes what tells the thread that flushes to ask {@link #untilFlush} again. */
  synchronized void onFirstDrop(Runnable listener) {
    wake = listener;
  }

  public synchronized long count(Cause cause) {
    return counts.getOrDefault(cause, 0L);
  }

  /**
   * Returns how many milliseconds may pass before {@link #flush} has something to do, if it ever
   * will.
   */
  synchronized Optional<Long> untilFlush() {
    return runs.values().stream()
        .findFirst()
        .map(
            oldest ->
                TimeUnit.NANOSECONDS.toMillis(oldest.start + QUIET_NANOS - System.nanoTime()) + 1);
  }

  /** Logs the sums that are due or, at a stop, all of them. */
  synchronized void flush(boolean all) {
    for (Iterator<Map.Entry<String, Run>> each = runs.entrySet().iterator(); each.hasNext(); ) {
      Map.Entry<String, Run> oldest = each.next();
      Run run = oldest.getValue();
      if (!all && System.nanoTime() - run.start < QUIET_NANOS) {
        return;
      }
      if (run.count > 0) {
        console.accept(
            Escapes.visible(oldest.getKey()) + " (" + Prose.count(run.count, "more time") + ")\n");
      }
      each.remove();
    }
  }
}
