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
import org.jspecify.annotations.Nullable;

/**
 * The Boolean variables of a model, with the value that each has now and the predicate that it is
 * about.
 */
public final class StateVariables {
  public final BitSet ofHost = new BitSet();
  public final BitSet ofApp = new BitSet();

  /** Those variables of the host that time changes. They hold the memory of literals over time. */
  public final BitSet ofMemory = new BitSet();

  /** Those variables of the app in which the model remembers its own choices. */
  public final BitSet flags = new BitSet();

  private final BitSet now = new BitSet();
  private final List<@Nullable Predicate> predicates = new ArrayList<>();
  private final FormulaFactory formulas;

  public StateVariables(FormulaFactory formulas) {
    this.formulas = formulas;
  }

  public Formula add(boolean host, @Nullable Predicate predicate, boolean value) {
    Formula variable = formulas.newVariable();
    (host ? ofHost : ofApp).set(variable.variable);
    now.set(variable.variable, value);
    predicates.add(predicate);
    return variable;
  }

  /** Adds a flag: a variable of the app that stands for no fact, and starts false. */
  public Formula addFlag() {
    Formula flag = add(false, null, false);
    flags.set(flag.variable);
    return flag;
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
        .filter(variable -> predicates.get(variable) != null)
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

  /** Adds a variable that is like one of another program. */
  public Formula addCopy(StateVariables other, int variable) {
    Formula copy =
        add(other.ofHost.get(variable), other.predicates.get(variable), other.now.get(variable));
    flags.set(copy.variable, other.flags.get(variable));
    return copy;
  }

  /**
   * Adds a variable that is like one of another program, but that procedures may assign even if it
   * is the host's.
   */
  public Formula addStateCopy(StateVariables other, int variable) {
    return add(false, other.predicates.get(variable), other.now.get(variable));
  }
}
