package coda.vm.exec;

import coda.context.calendar.Schedule;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.Term;
import coda.vm.values.RecordValue;
import java.util.List;

/** What a handler runs for. */
public sealed interface Stimulus {
  /**
   * A new answer of a goal.
   *
   * @param values those of the variables, in order
   * @param inputs the values of the goal's splices
   */
  record NewAnswer(Goal goal, List<String> variables, List<Constant> values, List<Constant> inputs)
      implements Stimulus {
    /** Returns the goal with the answer and the inputs filled in. */
    public Goal instance() {
      return goal.map(this::valueOf);
    }

    private Term valueOf(Term leaf) {
      if (leaf instanceof Term.Splice splice) {
        return valueAt(inputs.get(splice.index()), splice.isFloat(), leaf);
      }
      int column = leaf instanceof Term.Variable variable ? variables.indexOf(variable.name()) : -1;
      return column < 0 ? leaf : valueAt(values.get(column), false, leaf);
    }

    private static Term valueAt(Constant value, boolean isFloat, Term leaf) {
      return new Term.Value(value, isFloat || value instanceof Constant.Real, leaf.span());
    }
  }

  /** A tick of a timer. */
  record DueTick(Schedule schedule) implements Stimulus {}

  /** An event, from outside or from the app itself. */
  record Arrival(String event, RecordValue record) implements Stimulus {}
}
