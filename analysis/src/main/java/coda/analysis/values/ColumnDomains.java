package coda.analysis.values;

import static java.util.Objects.requireNonNull;

import coda.analysis.ground.ColumnFamily;
import coda.analysis.ground.CutPoints;
import coda.analysis.ground.Spot;
import coda.analysis.ground.ValueRegion;
import coda.context.Span;
import coda.context.syntax.ColumnType;
import coda.context.syntax.Constant;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Turns values of the code into values of columns, and back.
 *
 * <p>The domain of a column is finite. It has the constants that its family is cut at, and the
 * regions between them. Each constant that the code puts into a column becomes a cut, so a finite
 * set of values is followed exactly.
 *
 * <p>A counter would add a cut in every round. A family that keeps growing is therefore taken for a
 * counter: its learnt cuts are dropped, and arithmetic on what is read from it is no longer folded.
 */
public final class ColumnDomains {
  /** A family that gains constants in more rounds than this is a counter. */
  private static final int MAX_GROWING_ROUNDS = 12;

  /** So is one that has gained this many, after its first rounds. */
  private static final int MAX_LATE_CONSTANTS = 200;

  private static final int FIRST_ROUNDS = 3;

  /** The constants that the code has put into a family. */
  private static final class Growth {
    final List<Constant> learnt = new ArrayList<>();
    int rounds;
    int lastRound = -1;
    int late;
    boolean isCounter;
  }

  private record Domain(ColumnFamily family, ColumnType type) {}

  private final CutPoints cuts;
  private final Rounds rounds;
  private final Map<ColumnFamily, Growth> growth = new LinkedHashMap<>();
  private final Set<ColumnFamily> counters = new HashSet<>();
  private final Map<Domain, List<Object>> pieces = new HashMap<>();

  private final Map<Domain, List<Object>> regions = new HashMap<>();

  public ColumnDomains(CutPoints cuts, Rounds rounds) {
    this.cuts = cuts;
    this.rounds = rounds;
  }

  /** Ends a round. Returns whether some family has turned out to be a counter. */
  public boolean endRound() {
    pieces.clear();
    regions.clear();
    boolean found = false;
    for (Map.Entry<ColumnFamily, Growth> entry : growth.entrySet()) {
      Growth of = entry.getValue();
      if (!of.isCounter && (of.rounds > MAX_GROWING_ROUNDS || of.late > MAX_LATE_CONSTANTS)) {
        of.isCounter = true;
        cuts.removeCuts(entry.getKey(), of.learnt);
        found = true;
      }
    }
    counters.clear();
    growth.forEach(
        (family, of) -> {
          if (of.isCounter) {
            counters.add(family.root());
          }
        });
    return found;
  }

  /** Returns each constant or region that a value may be in a column of a family. */
  public List<Object> classify(Value scalar, ColumnFamily member, ColumnType type) {
    ColumnFamily family = member.root();
    if (scalar instanceof Value.Known known && !(known.value() instanceof Boolean)) {
      Constant constant = Constant.of(known.value());
      learn(family, constant);
      return List.of(constant);
    }
    if (!(scalar instanceof Value.Open open)) {
      return List.of();
    }
    splitBy(open.origin(), family);
    return overlapping(open.region(), family.root(), type);
  }

  /**
   * Returns a constant if it is a cut. Otherwise returns the symbols and the rest of its region.
   */
  public List<Object> piecesHolding(Constant value, ColumnFamily family, ColumnType type) {
    if (family.root().cuts().contains(value)) {
      return List.of(value);
    }
    return regions
        .computeIfAbsent(
            new Domain(family.root(), type),
            key ->
                cut(family, type).stream().filter(piece -> piece instanceof ValueRegion).toList())
        .stream()
        .filter(piece -> ValueRegion.mayEqual(piece, value))
        .collect(
            Collectors.collectingAndThen(
                Collectors.toList(), found -> found.isEmpty() ? List.of(value) : found));
  }

  /**
   * Notes that a place compares a value with a literal. If a second place does so too, the value
   * will be split at that literal where it enters, so that the two agree.
   */
  public void noteComparison(Value value, Object literal, Span place) {
    if (value instanceof Value.Open open
        && open.origin() != Origin.NOWHERE
        && !(literal instanceof Boolean)) {
      Constant constant = Constant.of(literal);
      Span first = open.origin().comparisons.computeIfAbsent(constant, key -> place);
      if (!first.equals(place)) {
        ColumnFamily family = open.origin().family().orElseGet(() -> cuts.ofCode(open.origin()));
        cuts.cutAt(family, constant);
        splitBy(open.origin(), family);
      }
    }
  }

  private void learn(ColumnFamily family, Constant constant) {
    if (cuts.cutAt(family, constant)) {
      Growth of = growth.computeIfAbsent(family, key -> new Growth());
      of.learnt.add(constant);
      of.rounds += of.lastRound == rounds.number() ? 0 : 1;
      of.lastRound = rounds.number();
      of.late += of.rounds > FIRST_ROUNDS ? 1 : 0;
    }
  }

  private void splitBy(Origin origin, ColumnFamily family) {
    if (origin != Origin.NOWHERE) {
      join(origin, family);
      if (!origin.isSplit) {
        origin.isSplit = true;
        rounds.needAnother();
      }
    }
  }

  private void join(Origin origin, ColumnFamily family) {
    if (origin.family == null) {
      origin.family = family;
    }
    cuts.merge(origin.family, family);
  }

  private List<Object> overlapping(ValueRegion region, ColumnFamily family, ColumnType type) {
    List<Object> all = pieces.computeIfAbsent(new Domain(family, type), key -> cut(family, type));
    Spot spot = region.spot();
    if (spot != null && family.owns(spot)) {
      // The regions come last among strings, and numbers have few pieces.
      for (int i = all.size() - 1; i >= 0; i--) {
        if (all.get(i) instanceof ValueRegion piece && spot.equals(piece.spot())) {
          return List.of(piece);
        }
      }
    }
    if (!Interval.isNumeric(region) || type == ColumnType.STRING) {
      return all.stream().filter(piece -> ValueRegion.mayEqual(piece, region)).toList();
    }
    boolean isFloat = type == ColumnType.FLOAT;
    Interval values = Interval.within(region, isFloat);
    return all.stream()
        .filter(piece -> ValueRegion.mayEqual(piece, region.at(null)))
        .filter(
            piece ->
                !(piece instanceof ValueRegion part)
                    || !Interval.within(part, isFloat).intersect(values).isEmpty())
        .toList();
  }

  private List<Object> cut(ColumnFamily member, ColumnType type) {
    ColumnFamily family = cuts.completed(member);
    List<Object> parts =
        ValueRegion.of(type).cut(family.cuts(), type != ColumnType.STRING || family.isOrdered());
    parts.removeIf(
        part ->
            part instanceof ValueRegion region
                ? region.liesBeyond(type)
                : !type.admits((Constant) part));
    return family.withSymbols(parts);
  }

  /** Returns the cases of a number or a string: one, unless a use has asked for it to be split. */
  public List<Value> split(Value.Open open) {
    Origin origin = open.origin();
    ValueRegion.Sort sort = open.region().sort();
    if (!origin.isSplit || origin.family == null || sort == ValueRegion.Sort.ANY) {
      return List.of(open);
    }
    ColumnType type =
        sort == ValueRegion.Sort.STRING
            ? ColumnType.STRING
            : sort == ValueRegion.Sort.WHOLE ? ColumnType.INT : ColumnType.FLOAT;
    List<Value> cases = new ArrayList<>();
    for (Object piece : overlapping(open.region(), origin.family.root(), type)) {
      if (piece instanceof ValueRegion region && type != ColumnType.STRING) {
        Interval both =
            Interval.within(region, type == ColumnType.FLOAT)
                .intersect(requireNonNull(Interval.of(open)));
        cases.add(
            both.isEmpty() ? open : new Value.Open(both.toRegion().at(region.spot()), origin));
      } else {
        cases.add(valueOf(piece, type == ColumnType.FLOAT, origin));
      }
    }
    return cases;
  }

  /** Returns the cases of the value that the code gets for one column of an answer. */
  public List<Value> read(Object column, boolean isFloat, ColumnFamily family, Origin origin) {
    join(origin, family);
    Value value = valueOf(column, isFloat, origin);
    return value instanceof Value.Open open ? split(open) : List.of(value);
  }

  private Value valueOf(Object column, boolean isFloat, Origin origin) {
    if (column instanceof Constant constant) {
      Object value = constant.toJava();
      if (value instanceof Number number && isFloat) {
        value = number.doubleValue();
      }
      // No column of an app admits a decimal, so no run reads one.
      return value instanceof BigDecimal
          ? Value.Open.ANY
          : new Value.Known(value, !counters.contains(requireNonNull(origin.family).root()));
    }
    ValueRegion region = (ValueRegion) column;
    if (Interval.isNumeric(region) || isFloat) {
      Interval values =
          Interval.isNumeric(region) ? Interval.within(region, isFloat) : Interval.all(true);
      region = (values.isEmpty() ? Interval.all(isFloat) : values).toRegion().at(region.spot());
    }
    return new Value.Open(region, origin);
  }
}
