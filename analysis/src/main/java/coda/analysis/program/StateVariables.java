package coda.analysis.program;

import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.State;
import coda.context.syntax.Predicate;
import coda.support.Prose;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The Boolean variables of a model, with the value that each has now and the predicate that it is
 * about.
 */
public final class StateVariables {
  public final BitSet ofHost = new BitSet();
  public final BitSet ofApp = new BitSet();
  private final BitSet now = new BitSet();
  private final List<Predicate> predicates = new ArrayList<>();
  private final FormulaFactory formulas;

  public StateVariables(FormulaFactory formulas) {
    this.formulas = formulas;
  }

  public Formula add(boolean host, Predicate predicate, boolean value) {
    Formula variable = formulas.newVariable();
    (host ? ofHost : ofApp).set(variable.variable);
    now.set(variable.variable, value);
    predicates.add(predicate);
    return variable;
  }

  public int count() {
    return predicates.size();
  }

  public State now() {
    return State.of((BitSet) now.clone());
  }

  /** Names the predicates that weigh most, given a weight for each variable. */
  public String heaviestPredicates(IntUnaryOperator weight) {
    Map<Predicate, Long> sums = new TreeMap<>();
    IntStream.range(0, count())
        .forEach(
            variable ->
                sums.merge(
                    predicates.get(variable), (long) weight.applyAsInt(variable), Long::sum));
    return Prose.list(
        sums.entrySet().stream()
            .filter(sum -> sum.getValue() > 0)
            .sorted(Map.Entry.<Predicate, Long>comparingByValue().reversed())
            .limit(3)
            .map(sum -> sum.getKey().toString())
            .toList(),
        "and");
  }

  public Formula formulaOf(int variable) {
    return formulas.variable(variable);
  }
}
