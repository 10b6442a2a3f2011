package coda.analysis.ground;

import coda.analysis.logic.TruthBounds;
import coda.context.syntax.Atom;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Evaluates one aggregate over tables of abstract facts, once for each group that a join asks for.
 *
 * <p>No other literal can tell how many facts an abstract fact stands for. An aggregate can, so
 * each way to match is marked with whether it is surely just one.
 */
final class GroundAggregate {
  private final Grounder grounder;
  private final Literal.Aggregate aggregate;

  /** The ways to match, with a splice for each input. */
  private final Goal ways;

  /** The variables of the positive atoms, whose values decide those of all others. */
  private final List<String> locals;

  private final Map<List<Object>, Map<Object, TruthBounds>> groups = new HashMap<>();

  GroundAggregate(Grounder grounder, Literal.Aggregate aggregate) {
    this.grounder = grounder;
    this.aggregate = aggregate;
    this.ways =
        aggregate
            .withInputs(
                IntStream.range(0, aggregate.inputs().size())
                    .<Term>mapToObj(i -> new Term.Splice(i, aggregate.span()))
                    .toList())
            .ways();
    this.locals =
        positiveAtoms()
            .flatMap(match -> match.variables().stream())
            .map(Term.Variable::name)
            .distinct()
            .toList();
  }

  private Stream<Literal.Match> positiveAtoms() {
    return ways.ownMatches().stream().filter(match -> !match.negated());
  }

  /**
   * Returns the values that a group can have, each with where it does. If an input is a region,
   * that holds for each value in it.
   */
  Map<Object, TruthBounds> valuesOf(List<Object> inputs) {
    return groups.computeIfAbsent(inputs, this::encode);
  }

  private Map<Object, TruthBounds> encode(List<Object> inputs) {
    Map<Object, TruthBounds> values =
        new AggregateEncoder(aggregate, grounder.formulas, grounder.comparisons, grounder::step)
            .valuesOver(waysOf(inputs));
    for (Object value : values.keySet()) {
      if (value instanceof Tally tally) {
        tally.isSingle = inputs.stream().allMatch(Quantity::isSingle);
      }
    }
    return values;
  }

  private List<AbstractWay> waysOf(List<Object> inputs) {
    List<Term> results =
        Stream.concat(locals.stream(), Stream.of(Literal.Aggregate.VALUE))
            .<Term>map(name -> new Term.Variable(name, false, aggregate.span()))
            .toList();
    List<AbstractWay> found = new ArrayList<>();
    new GroundJoin(grounder, ways, inputs, results, Set.of(), null)
        .solve(null)
        .forEach(
            (row, truth) -> {
              List<Object> values = row.subList(0, locals.size());
              boolean isSingle =
                  positiveAtoms().allMatch(match -> matchesOnce(match.atom(), values, inputs));
              found.add(new AbstractWay(values, row.get(locals.size()), truth, isSingle));
            });
    return found;
  }

  /** Tells whether at most one fact matches an atom, within some values of its variables. */
  private boolean matchesOnce(Atom atom, List<Object> values, List<Object> inputs) {
    List<Object> pattern = new ArrayList<>();
    boolean isDetermined = true;
    for (Term argument : atom.arguments()) {
      if (argument instanceof Term.Variable variable) {
        Object value = values.get(locals.indexOf(variable.name()));
        isDetermined &=
            value instanceof Quantity
                || (value instanceof Tally tally
                    ? tally.isDetermined
                    : ValueRegion.isSingle(value));
        pattern.add(Quantity.pieceOf(value));
      } else {
        pattern.add(
            argument instanceof Term.Splice splice
                ? Quantity.pieceOf(inputs.get(splice.index()))
                : ((Term.Value) argument).constant());
      }
    }
    return isDetermined || grounder.hasAtMostOne(atom.predicate(), pattern);
  }
}
