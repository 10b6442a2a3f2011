package coda.analysis.values;

import static java.util.Objects.requireNonNull;

import coda.analysis.ground.ValueRegion;
import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A growing set of values, which keeps the analysis finite. It is an address in the store of
 * "Abstracting Abstract Machines".
 *
 * <p>A compound member is kept only to its outermost form. Each part goes to a further point, one
 * for each form and position. So a list of any length is two members and two more points.
 */
public final class MergePoint {
  /** After growing in this many rounds, a point stops listing numbers and strings. */
  private static final int MAX_GROWING_ROUNDS = 3;

  private static final int MAX_SCALARS = 10_000;

  private record Part(Shape shape, int index) {}

  private final Rounds rounds;
  private final Origin origin = new Origin(null);
  private final Set<Value> members = new LinkedHashSet<>();
  private final Map<ValueRegion.Sort, Value.Open> hulls = new EnumMap<>(ValueRegion.Sort.class);

  /** The points for parts, which all that descend from one point share. */
  private final Map<Part, MergePoint> parts;

  /**
   * What each compound has been flattened to. It is shared likewise, so no part is walked twice.
   */
  private final Map<Compound, Compound> flat;

  private int growingRounds;
  private int lastGrowth = -1;

  public MergePoint(Rounds rounds) {
    this(rounds, new HashMap<>(), new HashMap<>());
  }

  private MergePoint(Rounds rounds, Map<Part, MergePoint> parts, Map<Compound, Compound> flat) {
    this.rounds = rounds;
    this.flat = flat;
    this.parts = parts;
  }

  /** Adds a value, and returns the one that stands for all. */
  public Value add(Value value) {
    Value member = value instanceof Compound compound ? flattened(compound) : value;
    if (members.contains(member)) {
      return new Value.Merged(this);
    }
    boolean scalar = sortOf(member) != ValueRegion.Sort.ANY;
    if (scalar
        && (growingRounds > MAX_GROWING_ROUNDS
            || members.size() > MAX_SCALARS
            || isComputed(member))) {
      addToHull(member);
    } else {
      members.add(member);
      growingRounds += scalar && lastGrowth != rounds.number() ? 1 : 0;
      lastGrowth = scalar ? rounds.number() : lastGrowth;
      rounds.needAnother();
    }
    return new Value.Merged(this);
  }

  /**
   * Does as {@link #add}, but keeps only the range of numbers. That suits the counter of a loop.
   */
  public Value addCounter(Value value) {
    if (Interval.of(value) == null) {
      return add(value);
    }
    addToHull(value);
    return new Value.Merged(this);
  }

  /** Returns a compound value with each of its parts merged. */
  public Compound flattened(Compound compound) {
    Compound known = flat.get(compound);
    if (known != null) {
      return known;
    }
    List<Value> merged = new ArrayList<>();
    for (Value part : compound.parts) {
      merged.add(
          parts
              .computeIfAbsent(
                  new Part(compound.shape, merged.size()),
                  key -> new MergePoint(rounds, parts, flat))
              .add(part));
    }
    Compound result = new Compound(compound.shape, merged);
    flat.put(compound, result);
    return result;
  }

  private static boolean isComputed(Value value) {
    return value instanceof Value.Open open
        && Interval.isNumeric(open.region())
        && open.region().spot() == null;
  }

  private static ValueRegion.Sort sortOf(Value value) {
    if (value instanceof Value.Known known) {
      return known.value() instanceof Long
          ? ValueRegion.Sort.WHOLE
          : known.value() instanceof Double
              ? ValueRegion.Sort.NUMBER
              : known.value() instanceof String ? ValueRegion.Sort.STRING : ValueRegion.Sort.ANY;
    }
    return value instanceof Value.Open open ? open.region().sort() : ValueRegion.Sort.ANY;
  }

  /** The first value sets the hull. Any that lies outside it widens it, which can happen twice. */
  private void addToHull(Value scalar) {
    ValueRegion.Sort sort = sortOf(scalar);
    Value.Open old = hulls.get(sort);
    Interval added = Interval.of(scalar);
    ValueRegion region = ValueRegion.of(sort);
    if (added != null) {
      region = (old == null ? added : requireNonNull(Interval.of(old)).widen(added)).toRegion();
    }
    if (old == null || !old.region().equals(region)) {
      hulls.put(sort, new Value.Open(region, origin));
      rounds.needAnother();
    }
  }

  /** Returns the values here, and at the points that were added here. None is itself merged. */
  List<Value> values() {
    Set<MergePoint> points =
        GraphAlgorithms.reachable(
            List.of(this),
            (MergePoint point) ->
                point.members.stream()
                    .flatMap(
                        member ->
                            member instanceof Value.Merged inner
                                ? Stream.of(inner.point())
                                : Stream.empty())
                    .toList());
    return points.stream()
        .flatMap(
            point -> Stream.<Value>concat(point.members.stream(), point.hulls.values().stream()))
        .filter(member -> !(member instanceof Value.Merged))
        .distinct()
        .toList();
  }
}
