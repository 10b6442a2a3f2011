package coda.analysis.ground;

import static java.util.Objects.requireNonNull;

import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.TruthBounds;
import coda.context.engine.JoinOrder;
import coda.context.syntax.Atom;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates one rule body or goal over tables of abstract facts, by a join with early projection.
 *
 * <p>It takes one literal at a time. After each, it drops the variables that are not needed again
 * and merges the solutions that then agree. That keeps the formulas factored.
 *
 * <p>A solution is sure where some facts surely satisfy the body within its regions. Every real
 * solution lies within one that may hold.
 */
final class GroundJoin {
  /** A join with fewer solutions than this is not worth an estimate of its next step. */
  private static final int MANY_SOLUTIONS = 500;

  /** Takes values for the variables, with null for none, and the truth of one literal for them. */
  private interface Found {
    void accept(@Nullable Object[] values, TruthBounds truth);
  }

  private final FormulaFactory formulas;
  private final QuantityComparisons comparisons;
  private final Grounder grounder;
  private final Map<Literal.Aggregate, GroundAggregate> aggregates = new HashMap<>();
  private final Map<String, Integer> slots = new HashMap<>();
  private final List<Literal> order = new ArrayList<>();
  private final List<Term> results;
  private final List<Object> inputs;
  private final Set<Formula> absent;

  /** For each slot, the position of the last literal that needs it. */
  private final int[] lastUse;

  /**
   * Plans a body.
   *
   * @param inputs the constant or region of each splice; a splice that has none stands for any
   *     value
   * @param absent variables that are known to be false, so that their rows need not be matched
   * @param first the atom to start from, if it matters
   */
  GroundJoin(
      Grounder grounder,
      Goal body,
      List<Object> inputs,
      List<Term> results,
      Set<Formula> absent,
      Literal.@Nullable Match first) {
    this.grounder = grounder;
    this.formulas = grounder.formulas;
    this.comparisons = grounder.comparisons;
    this.results = results;
    this.inputs = inputs;
    this.absent = absent;
    Set<String> bindable = new HashSet<>(BoundVariables.boundVariables(body));
    Set<String> bound = new HashSet<>();
    List<Literal> rest = new ArrayList<>(body.literals());
    while (!rest.isEmpty()) {
      Literal next =
          rest.remove(
              (order.isEmpty() && first != null)
                  ? rest.indexOf(first)
                  : JoinOrder.next(rest, bound, bindable));
      next.variables().forEach(variable -> slots.putIfAbsent(variable.name(), slots.size()));
      next.variables().stream()
          .map(Term.Variable::name)
          .filter(bindable::contains)
          .forEach(bound::add);
      order.add(next);
    }
    this.lastUse = new int[slots.size()];
    for (int i = 0; i <= order.size(); i++) {
      for (Term leaf : i < order.size() ? order.get(i).leaves() : results) {
        if (leaf instanceof Term.Variable) {
          lastUse[slotOf(leaf)] = i;
        }
      }
    }
  }

  /**
   * Returns each tuple of results that can hold, with its truth.
   *
   * @param firstRows what the first atom matches, in place of its whole table
   */
  Map<List<Object>, TruthBounds> solve(@Nullable List<GroundTable.Row> firstRows) {
    Map<List<@Nullable Object>, TruthBounds> solutions =
        Map.of(Arrays.asList(new Object[slots.size()]), TruthBounds.TRUE);
    for (int i = 0; i < order.size(); i++) {
      int position = i;
      refuseHugeProduct(position, solutions);
      Map<List<@Nullable Object>, List<TruthBounds>> next = new LinkedHashMap<>();
      solutions.forEach(
          (values, before) ->
              extensions(position, values.toArray(), position == 0 ? firstRows : null)
                  .forEach(
                      (extended, ways) ->
                          next.computeIfAbsent(extended, key -> new ArrayList<>(1))
                              .add(formulas.both(before, formulas.any(ways)))));
      solutions = new LinkedHashMap<>();
      for (Map.Entry<List<@Nullable Object>, List<TruthBounds>> entry : next.entrySet()) {
        solutions.put(entry.getKey(), formulas.any(entry.getValue()));
      }
    }
    Map<List<Object>, TruthBounds> tuples = new LinkedHashMap<>();
    solutions.forEach(
        (values, truth) ->
            tuples.put(
                results.stream().map(term -> known(term, values.toArray())).toList(), truth));
    return tuples;
  }

  /**
   * An atom that shares no variable with those before it pairs each solution with each of its rows.
   * If the pairs need too many formulas, that is found before they are made.
   */
  private void refuseHugeProduct(int position, Map<List<@Nullable Object>, TruthBounds> solutions) {
    Literal literal = order.get(position);
    if (solutions.size() > MANY_SOLUTIONS
        && literal instanceof Literal.Match
        && order.subList(0, position).stream().noneMatch(literal::sharesVariableWith)) {
      long before = solutions.values().stream().map(TruthBounds::may).distinct().count();
      long rows =
          extensions(position, new Object[slots.size()], null).values().stream()
              .map(ways -> formulas.any(ways).may())
              .distinct()
              .count();
      formulas.expect(before * rows / 2);
    }
  }

  private Map<List<@Nullable Object>, List<TruthBounds>> extensions(
      int position, @Nullable Object[] values, @Nullable List<GroundTable.Row> rows) {
    Map<List<@Nullable Object>, List<TruthBounds>> extensions = new LinkedHashMap<>();
    Found found =
        (extended, truth) -> {
          if (truth.may() != Formula.FALSE) {
            for (int slot = 0; slot < lastUse.length; slot++) {
              extended[slot] = lastUse[slot] > position ? extended[slot] : null;
            }
            extensions
                .computeIfAbsent(Arrays.asList(extended), key -> new ArrayList<>(1))
                .add(truth);
          }
        };
    Literal literal = order.get(position);
    if (literal instanceof Literal.Compare compare) {
      compare(compare, values, found);
    } else if (literal instanceof Literal.Aggregate aggregate) {
      aggregate(aggregate, values, found);
    } else if (literal.negated()) {
      List<TruthBounds> matching = new ArrayList<>();
      match(
          ((Literal.Match) literal).atom(), values, null, (extended, truth) -> matching.add(truth));
      found.accept(values, formulas.not(formulas.any(matching)));
    } else {
      match(((Literal.Match) literal).atom(), values, rows, found);
    }
    return extensions;
  }

  /**
   * A constant or a symbol is sure to match itself. A region may, and then takes the constant's
   * value.
   */
  private void match(
      Atom atom, @Nullable Object[] values, @Nullable List<GroundTable.Row> given, Found found) {
    List<Term> arguments = atom.arguments();
    List<Integer> columns =
        IntStream.range(0, arguments.size())
            .filter(i -> isConstant(valueOf(arguments.get(i), values)))
            .boxed()
            .toList();
    for (GroundTable.Row row :
        given != null
            ? given
            : grounder.rows(
                atom.predicate(),
                columns,
                columns.stream()
                    .map(i -> Quantity.pieceOf(known(arguments.get(i), values)))
                    .toList())) {
      if (absent.contains(row.truth.may())) {
        continue;
      }
      grounder.step();
      @Nullable Object[] extended = values.clone();
      TruthBounds agrees = TruthBounds.TRUE;
      for (int i = 0; i < arguments.size() && agrees.may() != Formula.FALSE; i++) {
        Object wanted = valueOf(arguments.get(i), extended);
        Object actual = row.values.get(i);
        agrees = wanted == null ? agrees : formulas.both(agrees, comparisons.equal(wanted, actual));
        if (arguments.get(i) instanceof Term.Variable && (wanted == null || isConstant(actual))) {
          extended[slotOf(arguments.get(i))] = actual;
        }
      }
      if (agrees.may() != Formula.FALSE) {
        if (agrees.sure() == Formula.FALSE) {
          forgetQuantities(values, extended);
        }
        found.accept(extended, formulas.both(agrees, row.truth));
      }
    }
  }

  /**
   * Keeps only the regions of what a row has bound. That is for a row that only may match, as that
   * of each room does for an unknown one: the readings of all rooms would else be compared in
   * pairs.
   */
  private void forgetQuantities(@Nullable Object[] before, @Nullable Object[] after) {
    for (int slot = 0; slot < after.length; slot++) {
      Object value = after[slot];
      if (before[slot] == null && value != null) {
        after[slot] = comparisons.forget(value);
      }
    }
  }

  private static boolean isConstant(@Nullable Object value) {
    return value != null && Quantity.pieceOf(value) instanceof Constant;
  }

  private void compare(Literal.Compare compare, @Nullable Object[] values, Found found) {
    grounder.step();
    Function<Term, Object> leaves = leaf -> known(leaf, values);
    boolean assignsLeft =
        compare.left() instanceof Term.Variable && valueOf(compare.left(), values) == null;
    if (assignsLeft
        || (compare.right() instanceof Term.Variable && valueOf(compare.right(), values) == null)) {
      RegionComparisons.Value result =
          comparisons.valueOf(assignsLeft ? compare.right() : compare.left(), leaves);
      if (result != null) {
        values[slotOf(assignsLeft ? compare.left() : compare.right())] = result.value();
        found.accept(values, result.certain() ? TruthBounds.TRUE : TruthBounds.UNKNOWN);
      }
    } else {
      TruthBounds truth = comparisons.test(compare, leaves);
      found.accept(values, compare.negated() ? formulas.not(truth) : truth);
    }
  }

  /** Binds the left side to each value that the group can have, or compares it with them. */
  private void aggregate(Literal.Aggregate aggregate, @Nullable Object[] values, Found found) {
    Map<Object, TruthBounds> outcomes =
        aggregates
            .computeIfAbsent(aggregate, key -> new GroundAggregate(grounder, aggregate))
            .valuesOf(aggregate.inputs().stream().map(input -> known(input, values)).toList());
    if (aggregate.result() instanceof Term.Variable target && valueOf(target, values) == null) {
      outcomes.forEach(
          (value, truth) -> {
            grounder.step();
            @Nullable Object[] extended = values.clone();
            extended[slotOf(target)] = value;
            found.accept(extended, truth);
          });
      return;
    }
    Term right = new Term.Wildcard(aggregate.span());
    Literal.Compare equation =
        new Literal.Compare(Literal.Comparison.EQUAL, aggregate.result(), right, false);
    List<TruthBounds> ways = new ArrayList<>();
    outcomes.forEach(
        (value, truth) -> {
          grounder.step();
          ways.add(
              formulas.both(
                  truth,
                  comparisons.test(
                      equation,
                      leaf -> leaf instanceof Term.Wildcard ? value : known(leaf, values))));
        });
    found.accept(
        values, aggregate.negated() ? formulas.not(formulas.any(ways)) : formulas.any(ways));
  }

  private @Nullable Object valueOf(Term leaf, @Nullable Object[] values) {
    if (leaf instanceof Term.Variable) {
      return values[slotOf(leaf)];
    }
    if (leaf instanceof Term.Splice splice) {
      return splice.index() < inputs.size() ? inputs.get(splice.index()) : ValueRegion.ANY;
    }
    return leaf instanceof Term.Value value ? value.constant() : null;
  }

  private Object known(Term leaf, @Nullable Object[] values) {
    return requireNonNull(valueOf(leaf, values));
  }

  private int slotOf(Term variable) {
    return requireNonNull(slots.get(((Term.Variable) variable).name()));
  }
}
