package coda.context.engine;

import coda.context.syntax.Constant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Gives each constant one int, its id, so that rows are ints and equality is {@code ==}. The low
 * bits say what an id is: {@code …0} a small int, held in the id itself; {@code …01} a string or a
 * decimal; {@code …11} any other number, held unboxed because a rule may compute millions of them.
 */
final class Symbols {
  private static final int INT = 0;
  private static final int REAL = 1;

  private final Map<Constant, Integer> objectIds = new HashMap<>();
  private final List<Constant> objects = new ArrayList<>();

  /** Rows of a kind and the two halves of a long. */
  private final Rows numbers = new Rows(3);

  private long characters;

  /** Returns the total length of the strings and long numbers that have ids. */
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
      id = objects.size() << 2 | 1;
      objects.add(constant);
      characters +=
          constant instanceof Constant.Text text
              ? text.value().length()
              : constant.toDecimal().precision();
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
    int row = numbers.add(tuple) ? numbers.size() - 1 : numbers.find(tuple);
    return row << 2 | 3;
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

  List<Constant> constants(int[] ids) {
    Constant[] values = new Constant[ids.length];
    Arrays.setAll(values, i -> constant(ids[i]));
    return List.of(values);
  }

  int compare(int a, int b) {
    return a == b || isSmall(a | b) ? Integer.compare(a, b) : constant(a).compareTo(constant(b));
  }
}
