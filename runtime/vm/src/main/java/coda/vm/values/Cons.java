package coda.vm.values;

import coda.support.Interrupts;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An immutable linked list: the empty one, or an item before a list. */
public sealed class Cons {
  public static final Cons EMPTY = new Cons(Values.UNIT, null);

  private static final int RESERVE_ABOVE = 1000;
  private static final long BYTES_PER_CELL = 24;

  public final Object head;

  /** Null in the empty list, and in a {@link Lazy} cell. */
  private final @Nullable Cons tail;

  public Cons(Object head, @Nullable Cons tail) {
    this.head = head;
    this.tail = tail;
  }

  /** Returns some items before a list. */
  public static Cons of(List<?> items, Cons rest) {
    if (items.size() > RESERVE_ABOVE) {
      Interrupts.reserve(items.size() * BYTES_PER_CELL);
    }
    Cons list = rest;
    for (int i = items.size() - 1; i >= 0; i--) {
      list = new Cons(items.get(i), list);
    }
    return list;
  }

  /**
   * Returns a range of an array as a list, in constant time. Each cell is made when it is first
   * read, so that range must never change.
   */
  public static Cons viewOf(Object[] items, int from, int to) {
    return from == to ? EMPTY : new Lazy(items, from, to);
  }

  @SuppressWarnings("ReferenceEquality")
  public final boolean isEmpty() {
    return this == EMPTY;
  }

  /** Returns the list without its head. It must not be empty. */
  public final Cons tail() {
    return tail != null ? tail : force();
  }

  Cons force() {
    throw new IllegalStateException("the empty list has no tail");
  }

  public List<Object> items() {
    List<Object> items = new ArrayList<>();
    for (Cons at = this; !at.isEmpty(); at = at.tail()) {
      items.add(at.head);
    }
    return items;
  }

  /** A cell whose tail is made on demand, and then kept. */
  private static final class Lazy extends Cons {
    private final int next;
    private final int end;

    /** The array, until the tail takes its place. Threads that race here make equal tails. */
    private Object rest;

    Lazy(Object[] items, int from, int to) {
      super(items[from], null);
      this.next = from + 1;
      this.end = to;
      this.rest = items;
    }

    @Override
    Cons force() {
      Object known = rest;
      if (known instanceof Cons made) {
        return made;
      }
      Cons made = viewOf((Object[]) known, next, end);
      rest = made;
      return made;
    }
  }
}
