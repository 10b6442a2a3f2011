package coda.support;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * An undo log with savepoints. Rolling back to a mark costs in proportion to the changes since
 * then.
 *
 * <p>The changes form a list from oldest to newest, and the log holds only its end. Each mark holds
 * its own position, so the garbage collector frees the changes that no mark can reach.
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

  /**
   * Sets a savepoint, and returns the action that rolls back to it, newest change first. Running
   * that action invalidates all later marks.
   */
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
