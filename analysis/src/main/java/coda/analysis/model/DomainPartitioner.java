package coda.analysis.model;

import coda.analysis.ground.AbstractFact;
import coda.analysis.ground.CartesianProduct;
import coda.analysis.ground.ColumnFamily;
import coda.analysis.ground.CutPoints;
import coda.analysis.ground.ValueRegion;
import coda.analysis.logic.VerificationBudget;
import coda.context.engine.Database;
import coda.context.syntax.ColumnType;
import coda.context.syntax.Constant;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.context.syntax.Variability;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Partitions the members of an envelope into abstract facts, such that no test of the app tells two
 * facts of one part apart.
 *
 * <p>If the app asks only {@code T < 18}, then {@code celsius(0..30)} becomes {@code
 * celsius(0..17)}, {@code celsius(18)} and {@code celsius(19..30)}.
 */
final class DomainPartitioner {

  private static final int MAX_REGIONS = 100_000;

  /** The range of an output is listed unasked only if it has fewer values than this. */
  private static final int FEW_VALUES = 12;

  private static final Variability.Range ALL_INTS =
      new Variability.Range(
          new Constant.Int(Long.MIN_VALUE), new Constant.Int(Long.MAX_VALUE), true);
  private static final Variability.Range ALL_FLOATS =
      new Variability.Range(
          new Constant.Real(-Double.MAX_VALUE), new Constant.Real(Double.MAX_VALUE), false);

  private final Database host;
  private final Set<Predicate> outputs;
  private final Supplier<CutPoints> findCuts;
  private final Map<Predicate, PredicateDeclaration> types;
  private final Precision precision;
  private final NumberStrategy numbers;

  /**
   * The predicates with a {@code volatile} range. That holds many values at once, so it is no
   * reading.
   */
  private final Set<Predicate> manyValued = new HashSet<>();

  private final VerificationBudget budget;
  private @Nullable CutPoints cuts;

  /** Takes the column types that the app declares, since no change may give a value of another. */
  DomainPartitioner(
      Database host,
      Set<Predicate> outputs,
      Supplier<CutPoints> findCuts,
      Map<Predicate, PredicateDeclaration> types,
      List<Variability> envelope,
      Precision precision,
      NumberStrategy numbers,
      VerificationBudget budget) {
    this.precision = precision;
    this.numbers = numbers;
    envelope.stream()
        .filter(declaration -> declaration.count() == Variability.Count.ANY)
        .flatMap(declaration -> declaration.members().stream())
        .filter(member -> !member.isGround())
        .forEach(member -> manyValued.add(member.predicate()));
    this.host = host;
    this.outputs = outputs;
    this.findCuts = findCuts;
    this.types = types;
    this.budget = budget;
  }

  List<AbstractFact> of(Variability.Member member) {
    List<List<Object>> columns =
        IntStream.range(0, member.slots().size()).mapToObj(i -> column(member, i)).toList();
    if (!member.isGround()) {
      budget.startTask(() -> "telling apart the values of " + member.span().text());
      budget.count(
          (long)
              Math.min(
                  Integer.MAX_VALUE,
                  columns.stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b)),
          MAX_REGIONS,
          "region");
    }
    return CartesianProduct.of(columns).stream()
        .map(values -> new AbstractFact(member.predicate(), values))
        .toList();
  }

  /**
   * Returns all the numbers that a column of a {@code oneof} may hold, if linear arithmetic is to
   * decide its tests.
   */
  Optional<Variability.Range> readingAt(Variability.Member member, int index) {
    Variability.Slot slot = member.slots().get(index);
    if (!numbers.usesArithmetic
        || slot instanceof Variability.Fixed
        || !familyOf(member, index).isMixed()) {
      return Optional.empty();
    }
    ColumnType type = typeOf(member, index);
    Variability.Range range =
        slot instanceof Variability.Range given
            ? given
            : type == ColumnType.INT ? ALL_INTS : type == ColumnType.FLOAT ? ALL_FLOATS : null;
    if (range == null || outputs.contains(member.predicate()) || isListed(member, index)) {
      return Optional.empty();
    }
    numbers.noteMattered();
    return precision == Precision.COARSE ? Optional.empty() : Optional.of(range);
  }

  /** Tells whether a column is a range that regions do not decide, and small enough to list. */
  boolean isListable(Variability.Member member, int index) {
    return hasFewerValues(member.slots().get(index), Precision.MAX_LISTED_RANGE)
        && familyOf(member, index).isMixed();
  }

  private static boolean hasFewerValues(Variability.Slot slot, long bound) {
    return slot instanceof Variability.Range range
        && range.whole()
        && range
                .high()
                .toDecimal()
                .subtract(range.low().toDecimal())
                .compareTo(BigDecimal.valueOf(bound))
            < 0;
  }

  /** An output holds just what apps put there, so cuts and symbols say enough of a wide one. */
  private boolean isListed(Variability.Member member, int index) {
    Predicate predicate = member.predicate();
    if (precision == Precision.COARSE
        || !(numbers.lists(predicate) || manyValued.contains(predicate))
        || !isListable(member, index)) {
      return false;
    }
    if (numbers.lists(predicate)
        || !outputs.contains(predicate)
        || hasFewerValues(member.slots().get(index), FEW_VALUES)) {
      return true;
    }
    numbers.noteMattered();
    return false;
  }

  private ColumnFamily familyOf(Variability.Member member, int index) {
    cuts = cuts == null ? findCuts.get() : cuts;
    return cuts.completed(cuts.ofColumn(host, member.predicate(), index));
  }

  private @Nullable ColumnType typeOf(Variability.Member member, int index) {
    PredicateDeclaration declared = types.get(member.predicate());
    return declared == null ? null : declared.columns().get(index);
  }

  private List<Object> column(Variability.Member member, int index) {
    Variability.Slot slot = member.slots().get(index);
    if (slot instanceof Variability.Fixed fixed) {
      return List.of(fixed.value());
    }
    ColumnFamily family = familyOf(member, index);
    if (slot instanceof Variability.Range range) {
      return family.withSymbols(range(range, family, isListed(member, index)));
    }
    ColumnType type = typeOf(member, index);
    Variability.Open open = (Variability.Open) slot;
    List<Object> pieces = new ArrayList<>();
    if (open.numbers() && type != ColumnType.STRING) {
      pieces.addAll(
          ValueRegion.of(type == null ? ColumnType.FLOAT : type).cut(family.cuts(), true));
    }
    if (open.strings() && (type == null || type == ColumnType.STRING)) {
      pieces.addAll(ValueRegion.of(ColumnType.STRING).cut(family.cuts(), family.isOrdered()));
    }
    pieces.removeIf(
        piece -> type != null && piece instanceof ValueRegion region && region.liesBeyond(type));
    return family.withSymbols(pieces);
  }

  private List<Object> range(Variability.Range range, ColumnFamily family, boolean listed) {
    if (listed) {
      return LongStream.rangeClosed((Long) range.low().toJava(), (Long) range.high().toJava())
          .<Object>mapToObj(Constant.Int::new)
          .toList();
    }
    List<Object> pieces =
        new ValueRegion(
                range.whole() ? ValueRegion.Sort.WHOLE : ValueRegion.Sort.NUMBER,
                range.low(),
                range.high(),
                Set.of())
            .cut(family.cuts(), true);
    return range.whole()
        ? pieces
        : Stream.of(List.of(range.low()), pieces, List.of(range.high()))
            .<Object>flatMap(List::stream)
            .distinct()
            .toList();
  }
}
