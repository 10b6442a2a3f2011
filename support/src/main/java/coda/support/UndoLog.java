package coda.support;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Lets changes be taken back to a mark, at the cost of the changes and not of what they change. A
 * mark holds the changes after it and the log only the last, so those that no mark needs are freed.
 */
public final class UndoLog {
  private static final class Change {
    final Runnable undo;
    @Nullable Change next;

    Change(Runnable undo) {
      this.undo = undo;
    }
  }

  /** Null until the first mark. */
  private @Nullable Change last;

  /** Notes how to take back a change that has just been made. */
  public void add(Runnable undo) {
    if (last != null) {
      last.next = new Change(undo);
      last = last.next;
    }
  }

  /** Returns what takes back all changes from now on. Running it ends the use of later marks. */
  public Runnable mark() {
    Change mark = last == null ? new Change(() -> {}) : last;
    last = mark;
    return () -> {
      Deque<Runnable> newestFirst = new ArrayDeque<>();
      for (Change change = mark.next; change != null; change = change.next) {
        newestFirst.push(change.undo);
      }
      newestFirst.forEach(Runnable::run);
      mark.next = null;
      last = mark;
    };
  }
}
