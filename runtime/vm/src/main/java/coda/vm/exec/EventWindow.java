package coda.vm.exec;

import coda.context.Diagnostic;
import coda.context.Span;
import coda.lang.core.EntryPoint;
import coda.support.Prose;
import coda.support.UndoLog;
import coda.vm.values.Cons;
import coda.vm.values.RecordValue;
import coda.vm.values.Values;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;

/**
 * A sliding window: the newest events that one handler has had, up to a count and an age. An event
 * costs amortised constant time, as the handler's list is a lazy view of an append-only buffer.
 */
final class EventWindow {
  private static final int MAX_MEGABYTES = 16;

  /** Room that keeps a small window from being copied every few events. */
  private static final int SPARE_SLOTS = 16;

  private static final int SPARE_BYTES = 4096;

  private record Entry(long time, RecordValue record, long bytes) {}

  private final EntryPoint.Window bounds;
  private final Span handler;
  private final Deque<Entry> entries = new ArrayDeque<>();
  private final UndoLog log = new UndoLog();
  private long bytes;
  private boolean overflowed;

  /** The records of the entries end at {@link #used}. Those before them have been dropped. */
  private Object[] buffer = {};

  private int used;

  /** The size of the dropped records that the buffer still holds. */
  private long droppedBytes;

  EventWindow(EntryPoint.Window bounds, Span handler) {
    this.handler = handler;
    this.bounds = bounds;
  }

  /**
   * Adds an event, and returns them all, oldest first.
   *
   * @param warnings is told the first time that a limit drops an event that the handler asked for
   */
  Cons add(RecordValue record, long now, Consumer<Diagnostic> warnings) {
    entries.add(new Entry(now, record, Values.estimatedBytes(record)));
    bytes += entries.getLast().bytes;
    log.add(() -> bytes -= entries.removeLast().bytes);
    Duration age = bounds.age();
    while (age == null
        ? entries.size() > bounds.count()
        : now - entries.element().time > age.toMillis()) {
      dropOldest();
    }
    while (entries.size() > bounds.count() || (bytes > MAX_MEGABYTES << 20 && entries.size() > 1)) {
      dropOldest();
      if (!overflowed) {
        overflowed = true;
        warnings.accept(overflow());
      }
    }
    if (used == buffer.length || droppedBytes > bytes + SPARE_BYTES) {
      refill();
    } else {
      buffer[used++] = record;
    }
    return Cons.viewOf(buffer, used - entries.size(), used);
  }

  /** Copies the entries to a new buffer. Lists that were handed out keep the old one. */
  private void refill() {
    buffer = new Object[2 * entries.size() + SPARE_SLOTS];
    used = 0;
    droppedBytes = 0;
    for (Entry entry : entries) {
      buffer[used++] = entry.record;
    }
  }

  private Diagnostic overflow() {
    return Diagnostic.warning(
        "window-full",
        handler,
        "this window has reached the limit of "
            + Prose.count(bounds.limit(), "event")
            + " or "
            + MAX_MEGABYTES
            + " MB, and now drops the oldest",
        "shorten it; for a recorded stream, take the times from its lines with --time");
  }

  private void dropOldest() {
    Entry oldest = entries.remove();
    bytes -= oldest.bytes;
    droppedBytes += oldest.bytes;
    log.add(
        () -> {
          entries.addFirst(oldest);
          bytes += oldest.bytes;
        });
  }

  Runnable checkpoint() {
    Runnable undo = log.mark();
    return () -> {
      undo.run();
      refill();
    };
  }
}
