package coda.context.engine;

import coda.context.syntax.Constant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.IntConsumer;

/**
 * Interns constants (dictionary encoding). Each constant has one int, its id, so rows are ints and
 * equality is {@code ==}. The low bits of an id are a tag:
 *
 * <ul>
 *   <li>{@code …0}: a small int, held in the id itself;
 *   <li>{@code …01}: a string or a decimal;
 *   <li>{@code …11}: any other number, stored unboxed because a rule may compute millions of them.
 * </ul>
 *
 * <p>A host sees new readings for ever, so unused ids are collected by mark and sweep. Whatever
 * keeps ids between evaluations must be {@linkplain #register registered} as a root.
 */
final class ConstantTable {
  private static final int INT = 0;
  private static final int REAL = 1;
  private static final int FREE = 2;

  /** A sweep waits for at least this many new ids, where a long string counts as several. */
  private static final int MIN_GROWTH = Integer.getInteger("coda.sweepFrom", 50_000);

  private static final Constant SWEPT = new Constant.Int(0);

  /** A root of the collection: something that keeps ids between evaluations. */
  interface Root {
    void forEachId(IntConsumer visit);
  }

  private final Set<Root> roots = Collections.newSetFromMap(new WeakHashMap<>());
  private final Deque<Integer> freeObjects = new ArrayDeque<>();
  private final Deque<Integer> freeNumbers = new ArrayDeque<>();

  /**
   * Counts down to the next sweep. Each sweep adds the ids that it marked, which amortises its
   * cost.
   */
  private long idsUntilSweep = MIN_GROWTH;

  private final Map<Constant, Integer> objectIds = new HashMap<>();
  private final List<Constant> objects = new ArrayList<>();

  /** Rows of a kind and the two halves of a long. */
  private final RowSet numbers = new RowSet(3);

  private long characters;

  /**
   * Counts the changes to all relations that use these ids. While it stays the same, every cached
   * answer is valid.
   */
  long changeCount;

  /** Returns the total length of the strings and long numbers that have ever had ids. */
  long characters() {
    return characters;
  }

  static boolean isSmall(int id) {
    return (id & 1) == 0;
  }

  static int smallValue(int id) {
    return id >> 1;
  }

  int idOf(long value) {
    return value == (int) (value << 1) >> 1 ? (int) value << 1 : numberId(INT, value);
  }

  int idOf(Constant constant) {
    if (constant instanceof Constant.Int whole) {
      return idOf(whole.value());
    }
    if (constant instanceof Constant.Real real) {
      return numberId(REAL, Double.doubleToLongBits(real.value()));
    }
    Integer id = objectIds.get(constant);
    if (id == null) {
      if (freeObjects.isEmpty()) {
        freeObjects.push(objects.size());
        objects.add(SWEPT);
      }
      int index = freeObjects.pop();
      objects.set(index, constant);
      id = index << 2 | 1;
      int length =
          constant instanceof Constant.Text text
              ? text.value().length()
              : constant.toDecimal().precision();
      characters += length;
      idsUntilSweep -= 1 + length / 64;
      objectIds.put(constant, id);
    }
    return id;
  }

  int[] idsOf(List<Constant> constants) {
    int[] ids = new int[constants.size()];
    for (int i = 0; i < ids.length; i++) {
      ids[i] = idOf(constants.get(i));
    }
    return ids;
  }

  private int numberId(int kind, long bits) {
    int[] tuple = {kind, (int) (bits >>> 32), (int) bits};
    if (!numbers.add(tuple)) {
      return numbers.find(tuple) << 2 | 3;
    }
    idsUntilSweep--;
    if (freeNumbers.isEmpty()) {
      return (numbers.size() - 1) << 2 | 3;
    }
    // A removal moves the last row, which is the new one, into the hole.
    int row = freeNumbers.pop();
    numbers.remove(numbers.tuple(row));
    return row << 2 | 3;
  }

  /** Registers a root, and returns it. It is held weakly, so its ids live as long as it does. */
  <T extends Root> T register(T root) {
    roots.add(root);
    return root;
  }

  /** Frees the ids that no root has, if enough are new. No evaluation may be under way. */
  void sweep() {
    if (idsUntilSweep > 0) {
      return;
    }
    idsUntilSweep = MIN_GROWTH;
    BitSet live = new BitSet();
    IntConsumer mark =
        id -> {
          idsUntilSweep += MIN_GROWTH == 0 ? 0 : 1;
          if (!isSmall(id)) {
            live.set(id >>> 1);
          }
        };
    for (Root root : roots) {
      root.forEachId(mark);
    }
    for (int index = 0; index < objects.size(); index++) {
      if (!live.get(index << 1) && objectIds.remove(objects.set(index, SWEPT)) != null) {
        freeObjects.push(index);
      }
    }
    for (int row = 0; row < numbers.size(); row++) {
      if (!live.get(row << 1 | 1) && numbers.cell(row, 0) != FREE) {
        numbers.add(new int[] {FREE, row, 0});
        numbers.remove(numbers.tuple(row));
        freeNumbers.push(row);
      }
    }
  }

  Constant constant(int id) {
    if (isSmall(id)) {
      return new Constant.Int(smallValue(id));
    }
    int index = id >>> 2;
    if ((id & 2) == 0) {
      return objects.get(index);
    }
    long bits = (long) numbers.cell(index, 1) << 32 | (numbers.cell(index, 2) & 0xFFFFFFFFL);
    return numbers.cell(index, 0) == INT
        ? new Constant.Int(bits)
        : new Constant.Real(Double.longBitsToDouble(bits));
  }

  List<Constant> constantsOf(int[] ids) {
    Constant[] values = new Constant[ids.length];
    Arrays.setAll(values, i -> constant(ids[i]));
    return List.of(values);
  }

  int compare(int a, int b) {
    return a == b || isSmall(a | b) ? Integer.compare(a, b) : constant(a).compareTo(constant(b));
  }
}
