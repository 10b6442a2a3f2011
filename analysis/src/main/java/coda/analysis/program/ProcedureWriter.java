package coda.analysis.program;

import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.TruthBounds;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Writes a procedure from its entry to its exit, one statement after another. */
public final class ProcedureWriter {
  private final Procedure procedure = new Procedure(Optional.empty());
  private final FormulaFactory formulas;
  private Location at = procedure.entry;

  public ProcedureWriter(FormulaFactory formulas) {
    this.formulas = formulas;
  }

  private ProcedureWriter add(Function<Location, Edge> edge) {
    Location to = new Location(procedure);
    at.edges.add(edge.apply(to));
    at = to;
    return this;
  }

  /** Stops the runs in which a formula does not hold. */
  public ProcedureWriter assume(Formula condition) {
    return condition == Formula.TRUE ? this : add(to -> new Edge.Step(condition, to));
  }

  public ProcedureWriter call(Procedure callee) {
    return add(to -> new Edge.Call(Formula.TRUE, callee, to));
  }

  public ProcedureWriter set(Formula variable, boolean value) {
    return set(List.of(variable), value);
  }

  /** Gives some variables a value. A constant among them is passed over. */
  public ProcedureWriter set(Collection<Formula> variables, boolean value) {
    Assignment assignment = new Assignment(null);
    variables.stream()
        .filter(each -> !each.isConstant())
        .forEach(each -> assignment.set(each.variable, value));
    return assignment.variables.isEmpty() ? this : add(to -> new Edge.Update(assignment, to));
  }

  /** Runs any one of some options. */
  public ProcedureWriter choose(List<Runnable> options) {
    Location fork = at;
    Location join = new Location(procedure);
    for (Runnable option : options) {
      at = fork;
      option.run();
      at.edges.add(new Edge.Step(Formula.TRUE, join));
    }
    at = join;
    return this;
  }

  public ProcedureWriter optionally(Runnable code) {
    return choose(List.of(() -> {}, code));
  }

  /** Runs some code if a formula holds. */
  public ProcedureWriter when(Formula condition, Runnable code) {
    return branch(TruthBounds.exactly(condition), code, () -> {});
  }

  /** Runs the first code where something may hold, and the second where it may not. */
  public ProcedureWriter branch(TruthBounds condition, Runnable ifTrue, Runnable ifFalse) {
    List<Runnable> ways = new ArrayList<>();
    if (condition.sure() != Formula.TRUE) {
      ways.add(
          () -> {
            assume(formulas.not(condition.sure()));
            ifFalse.run();
          });
    }
    if (condition.may() != Formula.FALSE) {
      ways.add(
          () -> {
            assume(condition.may());
            ifTrue.run();
          });
    }
    return choose(ways);
  }

  /** Gives a variable the truth of something, or either value where that is not known. */
  public ProcedureWriter assign(Formula variable, TruthBounds truth) {
    return branch(truth, () -> set(variable, true), () -> set(variable, false));
  }

  public Procedure finish() {
    at.edges.add(new Edge.Step(Formula.TRUE, procedure.exit));
    procedure.layOut(location -> {});
    return procedure;
  }
}
