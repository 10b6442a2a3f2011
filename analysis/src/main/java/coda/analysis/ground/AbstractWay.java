package coda.analysis.ground;

import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.TruthBounds;
import coda.context.syntax.Constant;
import coda.context.syntax.Predicate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The ways to match the body of an aggregate that lie within some constants and regions.
 *
 * @param locals the value of each variable that tells ways apart
 * @param value that of the aggregate's term
 * @param truth where there is at least one such way
 * @param isSingle whether there is never more than one; a region may hold any number
 */
record AbstractWay(List<Object> locals, Object value, TruthBounds truth, boolean isSingle) {
  Object piece() {
    return Quantity.pieceOf(value);
  }

  /** Tells whether each state of the model says just what this contributes. */
  boolean isKnown() {
    return isSingle && truth.isExact() && piece() instanceof Constant;
  }

  AbstractWay with(TruthBounds other) {
    return new AbstractWay(locals, value, other, isSingle);
  }

  /**
   * Returns some ways such that no two which are sure in one state can be the same real way. With
   * {@code seen(a)} and {@code seen(?)}, only one fact is sure to be there.
   */
  static List<AbstractWay> disjoint(List<AbstractWay> ways, FormulaFactory formulas) {
    AbstractFactIndex index =
        new AbstractFactIndex(ways.stream().map(AbstractWay::shape).distinct().toList());
    Map<AbstractFact, List<Formula>> counted = new HashMap<>();
    List<AbstractWay> result = new ArrayList<>();
    for (AbstractWay way : ways) {
      AbstractFact shape = way.shape();
      List<Formula> rivals =
          index.candidates(shape.values()).stream()
              .filter(other -> overlap(shape, other))
              .flatMap(other -> counted.getOrDefault(other, List.of()).stream())
              .toList();
      Formula sure = formulas.and(way.truth.sure(), formulas.not(formulas.or(rivals)));
      counted.computeIfAbsent(shape, key -> new ArrayList<>(1)).add(sure);
      result.add(way.with(new TruthBounds(sure, way.truth.may())));
    }
    return result;
  }

  private AbstractFact shape() {
    return new AbstractFact(
        new Predicate("way", locals.size()), locals.stream().map(Quantity::pieceOf).toList());
  }

  private static boolean overlap(AbstractFact a, AbstractFact b) {
    return IntStream.range(0, a.values().size())
        .allMatch(i -> ValueRegion.mayEqual(a.values().get(i), b.values().get(i)));
  }
}
