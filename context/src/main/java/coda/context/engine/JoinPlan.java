package coda.context.engine;

import coda.context.syntax.Literal;
import coda.context.syntax.Term;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A join that can be run many times. A run matches a seed tuple against a pattern, solves the
 * literals, and hands each solution to a sink. The seed is a changed row, a fact to check, or a
 * goal's inputs.
 *
 * <p>Most plans of a program never run, so a plan is compiled when a seed first matches.
 */
final class JoinPlan {
  /** Takes a solution, in an array that is reused, and tells whether to go on. */
  interface Sink {
    boolean accept(int[] tuple);
  }

  final JoinPlanner.Scope scope;
  final RowVisibility visibility;
  int rankLimit = Integer.MAX_VALUE;
  Sink sink = tuple -> false;

  private final List<Term> seed;
  private final Supplier<List<Literal>> literals;
  private final List<Term> results;
  private @Nullable Compiled compiled;

  private static final class Compiled implements ConstantTable.Root {
    final JoinPlanner planner;
    final RowPattern seed;
    @Nullable JoinStep first;
    int[] registers;

    Compiled(JoinPlanner planner, List<Term> seed) {
      this.planner = planner;
      this.seed = planner.seed(seed);
      this.registers = planner.registers();
    }

    @Override
    public void forEachId(IntConsumer visit) {
      Arrays.stream(planner.registers()).forEach(visit);
    }
  }

  JoinPlan(
      JoinPlanner.Scope scope,
      RowVisibility visibility,
      List<Term> seed,
      Supplier<List<Literal>> literals,
      List<Term> results) {
    this.scope = scope;
    this.visibility = visibility;
    this.seed = seed;
    this.literals = literals;
    this.results = results;
  }

  /** Solves from one seed. Returns false if the sink asked to stop. */
  boolean run(int[] tuple, Sink to) {
    if (compiled == null) {
      compiled = scope.constants().register(new Compiled(new JoinPlanner(this), seed));
    }
    if (!compiled.seed.match(tuple, compiled.registers)) {
      return true;
    }
    if (compiled.first == null) {
      compiled.first = compiled.planner.steps(literals.get(), results);
      compiled.registers = compiled.planner.registers();
      compiled.seed.match(tuple, compiled.registers);
    }
    sink = to;
    List<HashIndex> indexes = compiled.planner.indexes;
    for (int i = 0; i < indexes.size(); i++) {
      indexes.get(i).update();
    }
    return compiled.first.run(compiled.registers);
  }

  /** Solves from each of a range of rows. */
  void runEach(RowSet rows, int from, int to, Sink each) {
    if (from == to) {
      return;
    }
    int[] tuple = new int[rows.arity];
    for (int row = from; row < to; row++) {
      rows.copy(row, tuple);
      run(tuple, each);
    }
  }
}
