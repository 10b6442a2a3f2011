package coda.vm.exec;

import coda.lang.syntax.Cause;
import coda.vm.values.Cons;
import coda.vm.values.RecordValue;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;

/** The newest events that one handler has had, up to a count and an age. */
final class Window {
  private record Entry(long time, RecordValue record) {}

  private final Cause.Window bounds;
  private final Deque<Entry> entries = new ArrayDeque<>();
  private boolean overflowed;

  Window(Cause.Window bounds) {
    this.bounds = bounds;
  }

  /**
   * Adds an event, and returns them all, oldest first.
   *
   * @param onOverflow runs the first time that one is dropped which is still young enough
   */
  Cons add(RecordValue record, long now, Runnable onOverflow) {
    entries.add(new Entry(now, record));
    Duration age = bounds.age();
    while (age != null && now - entries.element().time > age.toMillis()) {
      entries.remove();
    }
    if (entries.size() > bounds.count()) {
      entries.remove();
      if (age != null && bounds.count() == Cause.MAX_WINDOW && !overflowed) {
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

  Runnable checkpoint() {
    List<Entry> saved = List.copyOf(entries);
    return () -> {
      entries.clear();
      entries.addAll(saved);
    };
  }
}
