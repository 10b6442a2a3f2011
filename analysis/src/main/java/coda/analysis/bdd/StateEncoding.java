package coda.analysis.bdd;

import coda.analysis.logic.FormulaEvaluator;
import coda.analysis.logic.State;
import coda.analysis.program.Assignment;
import coda.analysis.program.BooleanProgram;
import coda.analysis.program.FiniteDomainVariable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Encodes sets of states, and relations between states, as BDDs.
 *
 * <p>A variable of the app has three interleaved levels: its value on entry to a procedure, now,
 * and after a call. The host stands still during an activation, so each of its variables has one
 * level.
 */
public final class StateEncoding extends FormulaEvaluator {
  public final BddManager bdds;
  final BooleanProgram program;

  /** For each variable, the level of its value now. */
  private final int[] levels;

  private final int[] variables;

  /** The states that the host's constraints allow. */
  public final int envelope;

  /**
   * Evaluates each of the model's formulas, so that later uses of them make no BDD and free none.
   */
  public StateEncoding(BooleanProgram program) {
    this.program = program;
    this.levels = new int[program.variables.count()];
    this.variables = new int[levels.length + 2 * program.variables.ofApp.cardinality()];
    int level = 0;
    for (int variable : VariableOrder.of(program)) {
      int width = program.variables.ofApp.get(variable) ? 3 : 1;
      levels[variable] = level + width / 2;
      Arrays.fill(variables, level, level + width, variable);
      level += width;
    }
    this.bdds = new BddManager(level, program.budget);
    startTask("turning the host's constraints into a bdd");
    this.envelope =
        bdds.keep(
            bdds.combine(
                true, program.host.constraints().stream().mapToInt(this::valueOf).toArray()));
    startTask("turning the goals into diagrams");
    program.conditions().forEach(this::valueOf);
  }

  /** Says what is being done. A report adds the predicates that take the most room at that time. */
  void startTask(String task) {
    program.budget.startTask(
        () -> {
          int[] nodesPerLevel = bdds.nodesPerLevel();
          return task
              + ", mostly over "
              + program.variables.heaviestPredicates(variable -> nodesPerLevel[levels[variable]]);
        });
  }

  @Override
  protected int variable(int number) {
    return bdds.literal(levels[number], true);
  }

  @Override
  protected int not(int value) {
    return bdds.not(value);
  }

  @Override
  protected int combine(boolean conjunction, int[] operands) {
    return bdds.combine(conjunction, operands);
  }

  @Override
  protected void replaced(int old, int fresh) {
    bdds.keep(fresh);
    bdds.delRef(old);
    bdds.collectGarbage();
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
    return bdds.cube(levelsOf(some, 0), level -> state.get(variables[level]));
  }

  /** Lets some variables of a set take any values. */
  int free(int set, BitSet some) {
    return bdds.exists(set, levelsOf(some, 0));
  }

  int assign(int set, Assignment assignment) {
    return bdds.and(free(set, assignment.variables), written(assignment));
  }

  /** Returns the states that an assignment takes into a set. */
  int beforeAssigning(int set, Assignment assignment) {
    return bdds.restrict(set, written(assignment));
  }

  private int written(Assignment assignment) {
    return bdds.cube(
        levelsOf(assignment.variables, 0), level -> assignment.ones.get(variables[level]));
  }

  /** Returns the relation in which some variables are now as they were on entry. */
  int unchanged(BitSet some) {
    return bdds.equalPairs(levelsOf(some, -1));
  }

  /** Turns a relation between entry and now into a summary, which relates now and after. */
  int summary(int relation, BitSet assigned) {
    BitSet moving = levelsOf(assigned, -1);
    moving.or(levelsOf(assigned, 0));
    return bdds.shift(relation, moving, 1);
  }

  /** Returns what a summary leads to from a set. */
  int image(int set, int summary, BitSet assigned) {
    return bdds.shift(free(bdds.and(set, summary), assigned), levelsOf(assigned, 1), -1);
  }

  /** Returns the states from which a summary can lead into a set. */
  int preimage(int set, int summary, BitSet assigned) {
    return bdds.exists(
        bdds.and(bdds.shift(set, levelsOf(assigned, 0), 1), summary), levelsOf(assigned, 1));
  }

  /**
   * Returns a state of a set that differs little from another: in few variables, and by short turns
   * of the host's host variables.
   */
  State nearest(int set, State near) {
    BitSet bits = near.bits();
    bdds.fewestFlips(set, level -> near.get(variables[level])).stream()
        .forEach(level -> bits.flip(variables[level]));
    State state = State.of(bits);
    for (FiniteDomainVariable hostVariable : program.host.changedBetween(near, state)) {
      State found = state;
      int from = hostVariable.valueIn(near);
      state =
          IntStream.range(0, hostVariable.values.size())
              .boxed()
              .sorted(Comparator.comparingInt(value -> Math.abs(value - from)))
              .map(value -> hostVariable.withValue(found, value))
              .filter(withValue -> bdds.holds(set, level -> withValue.get(variables[level])))
              .findFirst()
              .orElse(found);
    }
    return state;
  }
}
