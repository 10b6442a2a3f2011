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
import java.util.List;
import java.util.Map;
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

  private final Database host;
  private final Supplier<CutPoints> findCuts;
  private final Map<Predicate, PredicateDeclaration> types;
  private final boolean lists;
  private final VerificationBudget budget;
  private @Nullable CutPoints cuts;

  /**
   * Takes the column types that the app declares, since no change may give a value of another; and
   * whether ranges may be listed.
   */
  DomainPartitioner(
      Database host,
      Supplier<CutPoints> findCuts,
      Map<Predicate, PredicateDeclaration> types,
      boolean lists,
      VerificationBudget budget) {
    this.lists = lists;
    this.host = host;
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

  private List<Object> column(Variability.Member member, int index) {
    Variability.Slot slot = member.slots().get(index);
    if (slot instanceof Variability.Fixed fixed) {
      return List.of(fixed.value());
    }
    cuts = cuts == null ? findCuts.get() : cuts;
    ColumnFamily family = cuts.completed(cuts.ofColumn(host, member.predicate(), index));
    if (slot instanceof Variability.Range range) {
      return family.withSymbols(range(range, family));
    }
    PredicateDeclaration declared = types.get(member.predicate());
    ColumnType type = declared == null ? null : declared.columns().get(index);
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

  private List<Object> range(Variability.Range range, ColumnFamily family) {
    if (lists
        && range.whole()
        && family.isMixed()
        && range
                .high()
                .toDecimal()
                .subtract(range.low().toDecimal())
                .compareTo(BigDecimal.valueOf(Precision.MAX_LISTED_RANGE))
            < 0) {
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
