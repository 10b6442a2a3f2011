package coda.context.snapshot;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A persistent map from hash codes, as a hash array mapped trie; see Bagwell's "Ideal Hash Trees".
 * Each level takes five bits of the code. A change copies one path, and shares the rest.
 */
final class HashTrie<V> {
  private static final int BITS = 5;
  private static final HashTrie<?> EMPTY = new HashTrie<>(0, null, new HashTrie<?>[0]);

  /** In a leaf, the code. In a branch, a bit for each child that is there. */
  private final int bits;

  /** Null in a branch. */
  private final @Nullable V value;

  private final HashTrie<?>[] children;

  private HashTrie(int bits, @Nullable V value, HashTrie<?>[] children) {
    this.bits = bits;
    this.value = value;
    this.children = children;
  }

  @SuppressWarnings("unchecked")
  static <V> HashTrie<V> empty() {
    return (HashTrie<V>) EMPTY;
  }

  boolean isEmpty() {
    return value == null && bits == 0;
  }

  @Nullable V get(int code) {
    HashTrie<V> node = this;
    for (int shift = 0; node.value == null; shift += BITS) {
      if (node.bits == 0) {
        return null;
      }
      node = node.child(bit(code, shift));
    }
    return node.bits == code ? node.value : null;
  }

  /** Returns this map with another value for a code, or with none. */
  HashTrie<V> with(int code, @Nullable V other) {
    return with(code, other, 0);
  }

  private HashTrie<V> with(int code, @Nullable V other, int shift) {
    if (isEmpty() || (value != null && bits == code)) {
      return other == null ? empty() : new HashTrie<>(code, other, EMPTY.children);
    }
    if (value != null) {
      return other == null
          ? this
          : new HashTrie<V>(bit(bits, shift), null, new HashTrie<?>[] {this})
              .with(code, other, shift);
    }
    int bit = bit(code, shift);
    return withChild(bit, child(bit).with(code, other, shift + BITS));
  }

  private HashTrie<V> withChild(int bit, HashTrie<V> child) {
    int present = child.isEmpty() ? bits & ~bit : bits | bit;
    HashTrie<?>[] copy = new HashTrie<?>[Integer.bitCount(present)];
    int before = Integer.bitCount(bits & (bit - 1));
    int after = Integer.bitCount(bits & -bit & ~bit);
    System.arraycopy(children, 0, copy, 0, before);
    System.arraycopy(children, children.length - after, copy, copy.length - after, after);
    if (!child.isEmpty()) {
      copy[before] = child;
    }
    HashTrie<V> branch = new HashTrie<>(present, null, copy);
    return copy.length == 1 && copy[0].value != null ? branch.childAt(0) : branch;
  }

  private static int bit(int code, int shift) {
    return 1 << (code >>> shift);
  }

  private HashTrie<V> child(int bit) {
    return (bits & bit) == 0 ? empty() : childAt(Integer.bitCount(bits & (bit - 1)));
  }

  @SuppressWarnings("unchecked")
  private HashTrie<V> childAt(int index) {
    return (HashTrie<V>) children[index];
  }

  /** Tells whether each value passes a test. It stops at the first that does not. */
  boolean all(java.util.function.Predicate<V> test) {
    for (int i = 0; i < children.length; i++) {
      if (!childAt(i).all(test)) {
        return false;
      }
    }
    return value == null || test.test(value);
  }

  /**
   * Passes on the values that this map does not share with a later one, and the reverse. For each
   * code, the old value comes first. Shared subtrees are not entered.
   */
  @SuppressWarnings("ReferenceEquality")
  void difference(HashTrie<V> later, Consumer<V> gone, Consumer<V> come) {
    if (this == later) {
      return;
    }
    if (value == null && later.value == null) {
      for (int rest = bits | later.bits; rest != 0; rest &= rest - 1) {
        child(rest & -rest).difference(later.child(rest & -rest), gone, come);
      }
    } else {
      forEach(gone);
      later.forEach(come);
    }
  }

  void forEach(Consumer<V> action) {
    all(
        each -> {
          action.accept(each);
          return true;
        });
  }
}
