package coda.vm.values;

import static java.util.Objects.requireNonNull;

import coda.support.Interrupts;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An immutable linked list: the empty one, or an item before a list. */
public final class Cons {
  public static final Cons EMPTY = new Cons(Values.UNIT, null);

  private static final int RESERVE_ABOVE = 1000;
  private static final long BYTES_PER_CELL = 24;

  public final Object head;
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

  public boolean isEmpty() {
    return tail == null;
  }

  /** Returns the list without its head. It must not be empty. */
  public Cons tail() {
    return requireNonNull(tail);
  }

  public List<Object> items() {
    List<Object> items = new ArrayList<>();
    for (Cons at = this; !at.isEmpty(); at = at.tail()) {
      items.add(at.head);
    }
    return items;
  }
}
