package coda.analysis.bdd;

import coda.analysis.logic.FormulaEvaluator;
import coda.analysis.logic.State;
import coda.analysis.model.Assignment;
import coda.analysis.model.BooleanProgram;
import coda.analysis.model.FiniteDomainVariable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Sets of a model's states, and relations between them, as diagrams. A variable of the app has
 * three levels side by side: its value on entry to a procedure, now, and after a call. The host
 * stands still during an activation, so its variables have one.
 */
public final class StateEncoding extends FormulaEvaluator {
  public final BddManager diagrams;
  final BooleanProgram model;

  /** For each variable, the level of its value now. */
  private final int[] levels;

  private final int[] variables;

  /** The states that the host's laws allow. */
  public final int envelope;

  /**
   * Evaluates each of the model's formulas, so that later uses of them make no diagram and free
   * none.
   */
  public StateEncoding(BooleanProgram model) {
    this.model = model;
    this.levels = new int[model.variables.count()];
    this.variables = new int[levels.length + 2 * model.variables.ofApp.cardinality()];
    int level = 0;
    for (int variable : VariableOrder.of(model)) {
      int width = model.variables.ofApp.get(variable) ? 3 : 1;
      levels[variable] = level + width / 2;
      Arrays.fill(variables, level, level + width, variable);
      level += width;
    }
    this.diagrams = new BddManager(level, model.effort);
    doing("turning the host's constraints into a diagram");
    this.envelope =
        diagrams.keep(
            diagrams.combine(true, model.host.laws().stream().mapToInt(this::valueOf).toArray()));
    doing("turning the goals into diagrams");
    model.conditions().forEach(this::valueOf);
  }

  /** Says what is being done. A report adds the predicates that take the most room at that time. */
  void doing(String task) {
    model.effort.doing(
        () -> {
          int[] census = diagrams.census();
          return task
              + ", mostly over "
              + model.variables.heaviest(variable -> census[levels[variable]]);
        });
  }

  @Override
  protected int variable(int number) {
    return diagrams.literal(levels[number], true);
  }

  @Override
  protected int not(int value) {
    return diagrams.not(value);
  }

  @Override
  protected int combine(boolean conjunction, int[] operands) {
    return diagrams.combine(conjunction, operands);
  }

  @Override
  protected void replaced(int old, int fresh) {
    diagrams.keep(fresh);
    diagrams.delRef(old);
    diagrams.tidy();
  }

  public int levelOf(int variable) {
    return levels[variable];
  }

  /** Returns the levels of some variables: on entry for -1, now for 0, and after a call for 1. */
  private BitSet levelsOf(BitSet some, int time) {
    BitSet set = new BitSet();
    some.stream().forEach(variable -> set.set(levels[variable] + time));
    return set;
  }

  /** Returns the states that agree with one on some variables. */
  int agreeing(BitSet some, State state) {
    return diagrams.cube(levelsOf(some, 0), level -> state.get(variables[level]));
  }

  /** Lets some variables of a set take any values. */
  int free(int set, BitSet some) {
    return diagrams.exists(set, levelsOf(some, 0));
  }

  int assign(int set, Assignment assignment) {
    return diagrams.and(free(set, assignment.variables), written(assignment));
  }

  /** Returns the states that an assignment takes into a set. */
  int beforeAssigning(int set, Assignment assignment) {
    return diagrams.restrict(set, written(assignment));
  }

  private int written(Assignment assignment) {
    return diagrams.cube(
        levelsOf(assignment.variables, 0), level -> assignment.ones.get(variables[level]));
  }

  /** Returns the relation in which some variables are now as they were on entry. */
  int unchanged(BitSet some) {
    return diagrams.equalPairs(levelsOf(some, -1));
  }

  /** Turns a relation between entry and now into a summary, which relates now and after. */
  int summary(int relation, BitSet assigned) {
    BitSet moving = levelsOf(assigned, -1);
    moving.or(levelsOf(assigned, 0));
    return diagrams.shift(relation, moving, 1);
  }

  /** Returns what a summary leads to from a set. */
  int image(int set, int summary, BitSet assigned) {
    return diagrams.shift(free(diagrams.and(set, summary), assigned), levelsOf(assigned, 1), -1);
  }

  /** Returns the states from which a summary can lead into a set. */
  int preimage(int set, int summary, BitSet assigned) {
    return diagrams.exists(
        diagrams.and(diagrams.shift(set, levelsOf(assigned, 0), 1), summary),
        levelsOf(assigned, 1));
  }

  /**
   * Returns a state of a set that differs little from another: in few variables, and by short turns
   * of the host's dials.
   */
  State nearest(int set, State near) {
    BitSet bits = near.bits();
    diagrams.fewestFlips(set, level -> near.get(variables[level])).stream()
        .forEach(level -> bits.flip(variables[level]));
    State state = State.of(bits);
    for (FiniteDomainVariable dial : model.host.turnedBetween(near, state)) {
      State found = state;
      int from = dial.positionIn(near);
      state =
          IntStream.range(0, dial.positions.size())
              .boxed()
              .sorted(Comparator.comparingInt(position -> Math.abs(position - from)))
              .map(position -> dial.turned(found, position))
              .filter(turned -> diagrams.holds(set, level -> turned.get(variables[level])))
              .findFirst()
              .orElse(found);
    }
    return state;
  }
}
