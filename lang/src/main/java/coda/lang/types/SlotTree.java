package coda.lang.types;

import static java.util.Objects.requireNonNull;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The slots of a {@link Row}, sorted by label, as a persistent weight-balanced tree (Adams,
 * "Efficient Sets: A Balancing Act"). A record with one more field shares all but one path with the
 * old one.
 *
 * <p>Solving a variable is never undone. So a subtree can remember what has been found out about it
 * once its variables are solved, and all rows that share it are spared that work.
 */
public final class SlotTree extends AbstractMap<String, Type> {
  static final SlotTree EMPTY = new SlotTree(null);

  /** A subtree may weigh at most this many times as much as its sibling. */
  private static final int DELTA = 3;

  private static final int UNKNOWN = -1;

  final @Nullable Node root;

  static final class Node {
    final @Nullable Node left;
    final String label;
    final Type slot;
    final @Nullable Node right;
    final int size;

    /** How many of the slots are present, once none of them is a variable. */
    private int fieldCount = UNKNOWN;

    /** Set once a {@link TypeRewriter} has found nothing here to replace. */
    TypeRewriter.@Nullable Extent extent;

    Node(@Nullable Node left, String label, Type slot, @Nullable Node right) {
      this.left = left;
      this.label = label;
      this.slot = slot;
      this.right = right;
      this.size = sizeOf(left) + 1 + sizeOf(right);
    }

    Node between(@Nullable Node newLeft, @Nullable Node newRight) {
      return new Node(newLeft, label, slot, newRight);
    }
  }

  SlotTree(@Nullable Node root) {
    this.root = root;
  }

  @Override
  public int size() {
    return sizeOf(root);
  }

  @Override
  public boolean containsKey(Object label) {
    return get(label) != null;
  }

  @Override
  public @Nullable Type get(Object label) {
    Node at = root;
    while (at != null && !at.label.equals(label)) {
      at = at.label.compareTo((String) label) > 0 ? at.left : at.right;
    }
    return at == null ? null : at.slot;
  }

  @Override
  public Set<Map.Entry<String, Type>> entrySet() {
    return new AbstractSet<>() {
      @Override
      public Iterator<Map.Entry<String, Type>> iterator() {
        return IntStream.range(0, size())
            .mapToObj(SlotTree.this::nodeAt)
            .map(node -> Map.entry(node.label, node.slot))
            .iterator();
      }

      @Override
      public int size() {
        return sizeOf(root);
      }
    };
  }

  /** Returns the node that has so many labels before it. */
  Node nodeAt(int rank) {
    Node at = requireNonNull(root);
    for (int rest = rank; rest != sizeOf(at.left); ) {
      boolean isLeft = rest < sizeOf(at.left);
      rest -= isLeft ? 0 : sizeOf(at.left) + 1;
      at = requireNonNull(isLeft ? at.left : at.right);
    }
    return at;
  }

  /** Returns a tree with a slot added or replaced. */
  SlotTree with(String label, Type slot) {
    return new SlotTree(insert(root, label, slot));
  }

  /** Returns a tree with all the slots of another added or replaced. */
  SlotTree withAll(SlotTree others) {
    if (isEmpty()) {
      return others;
    }
    SlotTree all = this;
    for (Map.Entry<String, Type> slot : others.entrySet()) {
      all = all.with(slot.getKey(), slot.getValue());
    }
    return all;
  }

  /**
   * Counts the fields that are known to be present before a label. The slots before it that are
   * still variables are added to a list, in order.
   */
  public int countFieldsBefore(String label, List<Type.Variable> unknown) {
    int count = 0;
    for (Node at = root; at != null; ) {
      boolean isBefore = at.label.compareTo(label) < 0;
      count += isBefore ? countFields(at.left, unknown) + countField(at.slot, unknown) : 0;
      at = isBefore ? at.right : at.left;
    }
    return count;
  }

  /** Counts one slot in the same way. */
  public static int countField(Type slot, List<Type.Variable> unknown) {
    if (slot.resolved() instanceof Type.Variable variable) {
      unknown.add(variable);
    }
    return Row.fieldIn(slot) == null ? 0 : 1;
  }

  private static int countFields(@Nullable Node node, List<Type.Variable> unknown) {
    if (node == null || node.fieldCount != UNKNOWN) {
      return node == null ? 0 : node.fieldCount;
    }
    int unknownBefore = unknown.size();
    int count =
        countFields(node.left, unknown)
            + countField(node.slot, unknown)
            + countFields(node.right, unknown);
    if (unknown.size() == unknownBefore) {
      node.fieldCount = count;
    }
    return count;
  }

  private static Node insert(@Nullable Node node, String label, Type slot) {
    if (node == null) {
      return new Node(null, label, slot, null);
    }
    int order = label.compareTo(node.label);
    if (order == 0) {
      return new Node(node.left, label, slot, node.right);
    }
    return order < 0
        ? balanced(insert(node.left, label, slot), node, node.right)
        : balanced(node.left, node, insert(node.right, label, slot));
  }

  /** Puts a node between two subtrees, with a single or a double rotation if one is too heavy. */
  private static Node balanced(@Nullable Node left, Node middle, @Nullable Node right) {
    if (right != null && weightOf(right) > DELTA * weightOf(left)) {
      Node inner = right.left;
      return inner == null || weightOf(inner) < 2 * weightOf(right.right)
          ? right.between(middle.between(left, inner), right.right)
          : inner.between(
              middle.between(left, inner.left), right.between(inner.right, right.right));
    }
    if (left != null && weightOf(left) > DELTA * weightOf(right)) {
      Node inner = left.right;
      return inner == null || weightOf(inner) < 2 * weightOf(left.left)
          ? left.between(left.left, middle.between(inner, right))
          : inner.between(left.between(left.left, inner.left), middle.between(inner.right, right));
    }
    return middle.between(left, right);
  }

  private static int weightOf(@Nullable Node node) {
    return sizeOf(node) + 1;
  }

  private static int sizeOf(@Nullable Node node) {
    return node == null ? 0 : node.size;
  }
}
