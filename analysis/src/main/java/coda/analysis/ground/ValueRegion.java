package coda.analysis.ground;

import coda.context.syntax.ColumnType;
import coda.context.syntax.Constant;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A set of values that the verifier does not tell apart, such as {@code 0..17} or all strings but
 * two. A region of whole numbers includes its ends, and any other region excludes them.
 *
 * @param low null for no lower end
 * @param high null for no upper end
 * @param except constants that are left out of it
 * @param spot null unless this is only a symbol of those values, or only the rest
 */
public record ValueRegion(
    Sort sort,
    @Nullable Constant low,
    @Nullable Constant high,
    Set<Constant> except,
    @Nullable Spot spot) {
  public enum Sort {
    ANY,
    WHOLE,
    NUMBER,
    STRING
  }

  /** The ways in which two values may relate, as bits. A number and a string are apart. */
  public static final int LESS = 1;

  public static final int EQUAL = 2;
  public static final int GREATER = 4;
  public static final int APART = 8;

  private static final Constant LEAST_INT = new Constant.Int(Long.MIN_VALUE);
  private static final Constant GREATEST_INT = new Constant.Int(Long.MAX_VALUE);
  private static final Constant LEAST_FLOAT = new Constant.Real(-Double.MAX_VALUE);
  private static final Constant GREATEST_FLOAT = new Constant.Real(Double.MAX_VALUE);

  public static final ValueRegion ANY = of(Sort.ANY);

  public ValueRegion(
      Sort sort, @Nullable Constant low, @Nullable Constant high, Set<Constant> except) {
    this(sort, low, high, except, null);
  }

  public ValueRegion at(@Nullable Spot part) {
    return new ValueRegion(sort, low, high, except, part);
  }

  /** Tells whether a constant or a region stands for just one value. */
  public static boolean isSingle(Object value) {
    return value instanceof Constant
        || (value instanceof ValueRegion region && region.spot != null && region.spot.isSymbol());
  }

  /** Tells whether two values are surely one: the same constant, or the same symbol. */
  public static boolean mustEqual(Object a, Object b) {
    if (a instanceof ValueRegion x && b instanceof ValueRegion y) {
      return isSingle(x) && Objects.equals(x.spot, y.spot);
    }
    return a instanceof Constant && a.equals(b);
  }

  /** Returns a lower bound of a constant or a region, or null if it has none. */
  static @Nullable Constant lowOf(Object value) {
    return value instanceof ValueRegion region ? region.low : (Constant) value;
  }

  /** Returns an upper bound of a constant or a region, or null if it has none. */
  static @Nullable Constant highOf(Object value) {
    return value instanceof ValueRegion region ? region.high : (Constant) value;
  }

  /** Returns the narrowest sort of a constant or a region. */
  static Sort sortOf(Object value) {
    if (value instanceof ValueRegion region) {
      return region.sort;
    }
    return value instanceof Constant.Text
        ? Sort.STRING
        : value instanceof Constant.Int ? Sort.WHOLE : Sort.NUMBER;
  }

  public static ValueRegion of(Sort sort) {
    return new ValueRegion(sort, null, null, Set.of());
  }

  public static ValueRegion of(ColumnType type) {
    return of(
        switch (type) {
          case INT -> Sort.WHOLE;
          case FLOAT -> Sort.NUMBER;
          case STRING -> Sort.STRING;
        });
  }

  /** Returns the ways in which two values may relate. Each is a constant or a region. */
  public static int relations(Object a, Object b) {
    if (mustEqual(a, b)) {
      return EQUAL;
    }
    ValueRegion x = around(a);
    ValueRegion y = around(b);
    if (x.sort == Sort.ANY || y.sort == Sort.ANY) {
      return LESS | EQUAL | GREATER | APART;
    }
    if ((x.sort == Sort.STRING) != (y.sort == Sort.STRING)) {
      return APART;
    }
    return (x.reachesBelow(y) ? LESS : 0)
        | (y.reachesBelow(x) ? GREATER : 0)
        | (mayEqual(a, b) ? EQUAL : 0);
  }

  public static boolean mayEqual(Object a, Object b) {
    if (a instanceof Constant constant) {
      return b instanceof ValueRegion region ? region.contains(constant) : a.equals(b);
    }
    if (b instanceof Constant) {
      return mayEqual(b, a);
    }
    ValueRegion x = (ValueRegion) a;
    ValueRegion y = (ValueRegion) b;
    if (x.spot != null && y.spot != null && x.spot.excludes(y.spot)) {
      return false;
    }
    return x.sort == Sort.ANY
        || y.sort == Sort.ANY
        || ((x.sort == Sort.STRING) == (y.sort == Sort.STRING)
            && !x.endsBefore(y)
            && !y.endsBefore(x));
  }

  /** Returns a value as a region. One of whole numbers gets both its ends, as ints have 64 bits. */
  private static ValueRegion around(Object value) {
    if (value instanceof Constant c) {
      return new ValueRegion(
          c instanceof Constant.Text ? Sort.STRING : Sort.NUMBER, c, c, Set.of());
    }
    ValueRegion region = (ValueRegion) value;
    return region.sort == Sort.WHOLE && (region.low == null || region.high == null)
        ? new ValueRegion(
            Sort.WHOLE,
            Objects.requireNonNullElse(region.low, LEAST_INT),
            Objects.requireNonNullElse(region.high, GREATEST_INT),
            region.except)
        : region;
  }

  /** Tells whether this lies wholly above or below all that a column of a type can hold. */
  public boolean liesBeyond(ColumnType type) {
    return switch (type) {
      case INT ->
          (low != null && low.compareTo(GREATEST_INT) > 0)
              || (high != null && high.compareTo(LEAST_INT) < 0);
      case FLOAT -> GREATEST_FLOAT.equals(low) || LEAST_FLOAT.equals(high);
      case STRING -> false;
    };
  }

  private boolean reachesBelow(ValueRegion other) {
    return low == null || other.high == null || low.compareTo(other.high) < 0;
  }

  private boolean endsBefore(ValueRegion other) {
    return high != null
        && other.low != null
        && high.compareTo(other.low) < (sort == Sort.WHOLE && other.sort == Sort.WHOLE ? 0 : 1);
  }

  public boolean contains(Constant value) {
    int slack = sort == Sort.WHOLE ? 1 : 0;
    boolean ofSort =
        switch (sort) {
          case ANY -> true;
          case WHOLE -> value instanceof Constant.Int;
          case NUMBER -> !(value instanceof Constant.Text);
          case STRING -> value instanceof Constant.Text;
        };
    return ofSort
        && (low == null || low.compareTo(value) < slack)
        && (high == null || value.compareTo(high) < slack)
        && !except.contains(value);
  }

  /** Tells whether each value of a constant or a region is surely in this one. */
  public boolean covers(Object value) {
    if (!(value instanceof ValueRegion inner)) {
      return contains((Constant) value);
    }
    return (sort == inner.sort
            || sort == Sort.ANY
            || (sort == Sort.NUMBER && inner.sort == Sort.WHOLE))
        && (low == null
            || (inner.low != null
                && (contains(inner.low) || (sort == inner.sort && low.equals(inner.low)))))
        && (high == null
            || (inner.high != null
                && (contains(inner.high) || (sort == inner.sort && high.equals(inner.high)))))
        && except.stream().noneMatch(inner::contains);
  }

  /** Cuts this at some constants. Returns the pieces, each a constant or a region, in order. */
  public List<Object> cut(SortedSet<Constant> cuts, boolean ordered) {
    List<Constant> inside =
        cuts.stream().filter(sort == Sort.WHOLE ? this::spans : this::contains).toList();
    List<Object> pieces = new ArrayList<>();
    if (sort == Sort.STRING && !ordered) {
      pieces.addAll(inside);
      pieces.add(new ValueRegion(sort, null, null, Set.copyOf(inside)));
      return pieces;
    }
    Constant from = low;
    for (Constant cut : inside) {
      addPiece(pieces, from, sort == Sort.WHOLE ? step(cut, RoundingMode.CEILING, -1) : cut);
      if (contains(cut)) {
        pieces.add(cut);
      }
      from = sort == Sort.WHOLE ? step(cut, RoundingMode.FLOOR, 1) : cut;
    }
    addPiece(pieces, from, high);
    return pieces;
  }

  private boolean spans(Constant cut) {
    return !(cut instanceof Constant.Text)
        && (low == null || low.compareTo(cut) <= 0)
        && (high == null || cut.compareTo(high) <= 0);
  }

  private void addPiece(List<Object> pieces, @Nullable Constant from, @Nullable Constant to) {
    int order = (from == null || to == null) ? -1 : from.compareTo(to);
    if (order < 0 && !new Constant.Text("").equals(to)) {
      pieces.add(new ValueRegion(sort, from, to, Set.of()));
    } else if (order == 0 && from instanceof Constant.Int && sort == Sort.WHOLE) {
      pieces.add(from);
    }
  }

  private static Constant step(Constant number, RoundingMode rounding, int by) {
    return Constant.of(number.toDecimal().setScale(0, rounding).add(BigDecimal.valueOf(by)));
  }

  /** Returns one of its values to show, a round one and near to some other if it can. */
  public Constant example(@Nullable Constant near) {
    if (spot == null || (!spot.isSymbol() && near != null && contains(near))) {
      return roundValue(near);
    }
    // The parts of one region get different examples, and the first symbol gets the roundest.
    Constant first = roundValue(null);
    return Stream.concat(
            Stream.of(first),
            IntStream.range(1, except.size() + 8).mapToObj(i -> neighbour(first, i)))
        .filter(this::contains)
        .skip(spot.isSymbol() ? spot.index() : CutPoints.MAX_SYMBOLS)
        .findFirst()
        .orElse(first);
  }

  private Constant neighbour(Constant value, int number) {
    if (value instanceof Constant.Text text) {
      return new Constant.Text(text.value() + (number + 1));
    }
    BigDecimal distance = BigDecimal.valueOf((number % 2 == 0 ? -1L : 1L) * ((number + 1) / 2));
    boolean narrow =
        sort != Sort.WHOLE
            && low != null
            && high != null
            && high.toDecimal().subtract(low.toDecimal()).compareTo(BigDecimal.valueOf(4)) < 0;
    return Constant.of(value.toDecimal().add(narrow ? distance.movePointLeft(2) : distance));
  }

  private Constant roundValue(@Nullable Constant near) {
    List<Constant> candidates = new ArrayList<>();
    Optional.ofNullable(near).ifPresent(candidates::add);
    if (sort == Sort.STRING) {
      IntStream.rangeClosed(0, except.size())
          .forEach(i -> candidates.add(new Constant.Text(i == 0 ? "other" : "other" + i)));
      Stream.of("a", " ", "\0")
          .forEach(
              end -> candidates.add(new Constant.Text((low == null ? "" : low.unquoted()) + end)));
    } else {
      List<Constant> ends = new ArrayList<>();
      Optional.ofNullable(low)
          .ifPresent(end -> ends.addAll(List.of(end, step(end, RoundingMode.FLOOR, 1))));
      Optional.ofNullable(high)
          .ifPresent(end -> ends.addAll(List.of(end, step(end, RoundingMode.CEILING, -1))));
      candidates.addAll(
          ends.stream()
              .sorted(
                  (near != null && high != null && near.compareTo(high) >= 0)
                      ? Comparator.reverseOrder()
                      : Comparator.naturalOrder())
              .toList());
      candidates.add(
          (low == null || high == null)
              ? new Constant.Int(0)
              : Constant.of(
                  low.toDecimal()
                      .add(high.toDecimal())
                      .divide(BigDecimal.valueOf(2))
                      .doubleValue()));
    }
    return candidates.stream()
        .filter(this::contains)
        .findFirst()
        .orElse(candidates.get(candidates.size() - 1));
  }

  /** Writes {@code 0..19}, {@code <18}, {@code >18 <25}, or {@code ?} for a region with no ends. */
  @Override
  public String toString() {
    if (spot != null && spot.isSymbol()) {
      return "?"
          + (char) ('a' + spot.index())
          + (low == null && high == null ? "" : " in " + at(null));
    }
    if (low == null && high == null) {
      return "?";
    }
    if (sort == Sort.WHOLE) {
      return (low == null ? "" : low) + ".." + (high == null ? "" : high);
    }
    return ((low == null ? "" : ">" + low) + (high == null ? "" : " <" + high)).strip();
  }

  /** Leaves out the exceptions, which may be thousands. */
  @Override
  public int hashCode() {
    return Objects.hash(sort.name(), low, high, spot);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ValueRegion that
        && sort == that.sort
        && Objects.equals(low, that.low)
        && Objects.equals(high, that.high)
        && Objects.equals(spot, that.spot)
        && except.equals(that.except);
  }
}
