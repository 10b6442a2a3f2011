package coda.vm.exec;

import coda.lang.syntax.HandlerTrigger;
import coda.support.UndoLog;
import coda.vm.values.Cons;
import coda.vm.values.RecordValue;
import coda.vm.values.Values;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;

/** The newest events that one handler has had, up to a count and an age. */
final class EventWindow {
  static final int MAX_MEGABYTES = 16;

  private record Entry(long time, RecordValue record, long bytes) {}

  private final HandlerTrigger.Window bounds;
  private final Deque<Entry> entries = new ArrayDeque<>();
  private final UndoLog log = new UndoLog();
  private long bytes;
  private boolean overflowed;

  EventWindow(HandlerTrigger.Window bounds) {
    this.bounds = bounds;
  }

  /**
   * Adds an event, and returns them all, oldest first.
   *
   * @param onOverflow runs the first time that a limit drops one that the handler has asked for
   */
  Cons add(RecordValue record, long now, Runnable onOverflow) {
    entries.add(new Entry(now, record, Values.weight(record)));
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
        onOverflow.run();
      }
    }
    Cons list = Cons.EMPTY;
    for (Iterator<Entry> newest = entries.descendingIterator(); newest.hasNext(); ) {
      list = new Cons(newest.next().record, list);
    }
    return list;
  }

  private void dropOldest() {
    Entry oldest = entries.remove();
    bytes -= oldest.bytes;
    log.add(
        () -> {
          entries.addFirst(oldest);
          bytes += oldest.bytes;
        });
  }

  Runnable checkpoint() {
    return log.mark();
  }
}
