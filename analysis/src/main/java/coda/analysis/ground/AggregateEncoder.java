package coda.analysis.ground;

import coda.analysis.linear.LinearForm;
import coda.analysis.linear.Rational;
import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.TruthBounds;
import coda.context.engine.Accumulator;
import coda.context.syntax.Aggregator;
import coda.context.syntax.Constant;
import coda.context.syntax.Literal;
import coda.context.syntax.Term;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Gives the values of an aggregate over some {@linkplain AbstractWay abstract ways}, each with
 * where it has that value. A value is a constant, a region, a {@link Quantity} or a {@link Tally}.
 *
 * @param step is called for each unit of work
 */
record AggregateEncoder(
    Literal.Aggregate aggregate,
    FormulaFactory formulas,
    QuantityComparisons comparisons,
    Runnable step) {
  /** A mean is rounded to a float, which past this may take it beyond its terms. */
  private static final Constant EXACT_INTS = new Constant.Int(1L << 53);

  Map<Object, TruthBounds> valuesOver(List<AbstractWay> all) {
    List<AbstractWay> ways = aggregate.function().selects() ? all : numbersAmong(all);
    if (aggregate.function().totals()) {
      return total(AbstractWay.disjoint(ways, formulas));
    }
    if (ways.stream().allMatch(way -> way.piece() instanceof Constant && way.truth().isExact())
        && aggregate.function().selects()) {
      return listedExtreme(ways);
    }
    if (AbstractWay.disjoint(ways, formulas).stream()
        .allMatch(way -> way.isKnown() && way.truth().sure() == Formula.TRUE)) {
      return fixed(ways);
    }
    TruthBounds exists = formulas.any(ways.stream().map(AbstractWay::truth).toList());
    return Map.of(unlisted(ways), exists);
  }

  private static List<AbstractWay> numbersAmong(List<AbstractWay> ways) {
    return ways.stream()
        .filter(way -> ValueRegion.sortOf(way.piece()) != ValueRegion.Sort.STRING)
        .map(
            way ->
                ValueRegion.sortOf(way.piece()) == ValueRegion.Sort.ANY
                    ? way.with(way.truth().weakened())
                    : way)
        .toList();
  }

  /**
   * Folds ways that always hold. An overflow is the run's problem, so here it may give anything.
   */
  private Map<Object, TruthBounds> fixed(List<AbstractWay> ways) {
    Accumulator accumulator = new Accumulator(aggregate);
    ways.forEach(way -> accumulator.add((Constant) way.piece()));
    try {
      Constant value = accumulator.value();
      return value == null ? Map.of() : Map.of(value, TruthBounds.TRUE);
    } catch (ArithmeticException overflow) {
      return Map.of(ValueRegion.ANY, TruthBounds.UNKNOWN);
    }
  }

  /**
   * Where all its readings are present, a sum of ints is a linear form. Elsewhere their regions
   * bound it.
   */
  private Map<Object, TruthBounds> total(List<AbstractWay> ways) {
    Map<Object, TruthBounds> values = new LinkedHashMap<>();
    Formula isLinear = addLinearSums(ways, values);
    if (isLinear == Formula.FALSE) {
      ways.forEach(way -> comparisons.forget(way.value()));
    }
    new TotalEncoder(ways, aggregate.onFloats(), formulas, step)
        .values()
        .forEach(
            (value, truth) ->
                values.put(
                    value, formulas.both(truth, TruthBounds.exactly(formulas.not(isLinear)))));
    return values;
  }

  /** Adds the values that are linear forms, and returns where the sum is one of them. */
  private Formula addLinearSums(List<AbstractWay> ways, Map<Object, TruthBounds> values) {
    // A reading has a way for each of its regions, and is in only one of those at a time.
    Map<List<Object>, List<AbstractWay>> readings = new LinkedHashMap<>();
    List<AbstractWay> others = new ArrayList<>();
    for (AbstractWay way : ways) {
      if (way.value() instanceof Quantity quantity
          && quantity.form().isWhole()
          && way.isSingle()
          && way.truth().isExact()) {
        List<Object> key = new ArrayList<>(List.of(quantity.form()));
        way.locals()
            .forEach(local -> key.add(local instanceof Quantity each ? each.form() : local));
        readings.computeIfAbsent(key, any -> new ArrayList<>()).add(way);
      } else {
        others.add(way);
      }
    }
    if (readings.isEmpty()
        || aggregate.onFloats()
        || !others.stream().allMatch(AbstractWay::isKnown)) {
      return Formula.FALSE;
    }
    Map<Object, TruthBounds> offsets = new TotalEncoder(others, false, formulas, step).values();
    if (!offsets.keySet().stream().allMatch(Constant.Int.class::isInstance)) {
      return Formula.FALSE;
    }
    LinearForm sum = LinearForm.of(Rational.ZERO);
    List<TruthBounds> present = new ArrayList<>();
    for (List<AbstractWay> regions : readings.values()) {
      sum = sum.plus(((Quantity) regions.get(0).value()).form());
      present.add(formulas.any(regions.stream().map(AbstractWay::truth).toList()));
    }
    TruthBounds all = formulas.all(present);
    for (Map.Entry<Object, TruthBounds> offset : offsets.entrySet()) {
      LinearForm form = sum.plus(LinearForm.of(Rational.of((Constant) offset.getKey())));
      values.put(
          new Quantity(ValueRegion.of(ValueRegion.Sort.WHOLE), form),
          formulas.both(all, offset.getValue()));
    }
    return all.sure();
  }

  /** A known value is the least where it is there and no smaller one is. The greatest is alike. */
  private Map<Object, TruthBounds> listedExtreme(List<AbstractWay> ways) {
    NavigableMap<Constant, List<TruthBounds>> byValue = new TreeMap<>();
    ways.forEach(
        way ->
            byValue
                .computeIfAbsent((Constant) way.piece(), any -> new ArrayList<>())
                .add(way.truth()));
    Map<Object, TruthBounds> values = new LinkedHashMap<>();
    TruthBounds noneBetter = TruthBounds.TRUE;
    for (Map.Entry<Constant, List<TruthBounds>> each :
        (aggregate.function() == Aggregator.MIN ? byValue : byValue.descendingMap()).entrySet()) {
      TruthBounds present = formulas.any(each.getValue());
      values.put(each.getKey(), formulas.both(noneBetter, present));
      noneBetter = formulas.both(noneBetter, formulas.not(present));
    }
    return values;
  }

  /**
   * Returns a least, a greatest or a mean as a tally, or as a region if its values do not compare.
   */
  private Object unlisted(List<AbstractWay> ways) {
    Set<ValueRegion.Sort> sorts =
        ways.stream().map(way -> ValueRegion.sortOf(way.piece())).collect(Collectors.toSet());
    boolean numeric = Set.of(ValueRegion.Sort.WHOLE, ValueRegion.Sort.NUMBER).containsAll(sorts);
    if (aggregate.function() == Aggregator.MEAN) {
      ValueRegion number = ValueRegion.of(ValueRegion.Sort.NUMBER);
      return (numeric && ways.stream().noneMatch(way -> way.piece() instanceof Constant.Decimal))
          ? new Tally(
              number, false, formulas, (bound, orEqual) -> meanExceeds(ways, bound, orEqual))
          : number;
    }
    ValueRegion region =
        ValueRegion.of(
            sorts.size() == 1
                ? sorts.iterator().next()
                : numeric ? ValueRegion.Sort.NUMBER : ValueRegion.Sort.ANY);
    boolean least = aggregate.function() == Aggregator.MIN;
    return new Tally(
        region,
        false,
        formulas,
        (bound, orEqual) ->
            least ? allExceed(ways, bound, orEqual) : someExceeds(ways, bound, orEqual));
  }

  /** A mean lies between the least and the greatest. */
  private TruthBounds meanExceeds(List<AbstractWay> ways, Constant bound, boolean orEqual) {
    if (bound instanceof Constant.Decimal
        || bound.toDecimal().abs().compareTo(EXACT_INTS.toDecimal()) >= 0) {
      return TruthBounds.UNKNOWN;
    }
    return new TruthBounds(
        allExceed(ways, bound, orEqual).sure(), someExceeds(ways, bound, orEqual).may());
  }

  private TruthBounds someExceeds(List<AbstractWay> ways, Constant bound, boolean orEqual) {
    return some(ways, orEqual ? Literal.Comparison.AT_LEAST : Literal.Comparison.GREATER, bound);
  }

  private TruthBounds allExceed(List<AbstractWay> ways, Constant bound, boolean orEqual) {
    return formulas.not(
        some(ways, orEqual ? Literal.Comparison.LESS : Literal.Comparison.AT_MOST, bound));
  }

  /** Returns where the value of some way compares with a constant in a given manner. */
  private TruthBounds some(List<AbstractWay> ways, Literal.Comparison comparison, Constant bound) {
    Term value = new Term.Variable(Literal.Aggregate.VALUE, false, aggregate.span());
    Literal.Compare test =
        new Literal.Compare(comparison, value, new Term.Value(bound, aggregate.span()), false);
    List<TruthBounds> each = new ArrayList<>();
    for (AbstractWay way : ways) {
      step.run();
      each.add(
          formulas.both(
              way.truth(),
              comparisons.test(test, leaf -> leaf instanceof Term.Variable ? way.value() : bound)));
    }
    return formulas.any(each);
  }
}
