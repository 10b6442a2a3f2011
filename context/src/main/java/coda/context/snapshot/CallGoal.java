package coda.context.snapshot;

import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Term;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** A goal of a {@link CallPlan}, which a {@link CallContext} of that plan can be asked. */
public final class CallGoal {
  final Goal goal;
  final List<String> variables;

  /** Whether it has no variables, so that it only holds or does not. */
  private final boolean isClosed;

  // These are set when the plan is built.
  private CallStep findLeast = CallStep.STOP;
  private CallStep findAll = CallStep.STOP;
  private int frameSize;

  CallGoal(Goal goal, List<String> variables) {
    this.goal = goal;
    this.variables = List.copyOf(variables);
    this.isClosed = variables.isEmpty();
  }

  void compile(PlanCompiler plan) {
    findLeast = compile(plan, CallGoal::keepLeast);
    findAll =
        isClosed
            ? findLeast
            : compile(
                plan,
                results ->
                    (frame, call) -> {
                      call.found = call.answer(call.found, CallOperand.row(results, frame));
                      return true;
                    });
  }

  private CallStep compile(PlanCompiler plan, Function<CallOperand[], CallStep> last) {
    int inputs =
        goal.literals().stream()
            .flatMap(literal -> literal.leaves().stream())
            .mapToInt(leaf -> leaf instanceof Term.Splice splice ? splice.index() + 1 : 0)
            .max()
            .orElse(0);
    BodyCompiler body = new BodyCompiler(plan, inputs);
    List<Term> results =
        variables.stream().<Term>map(name -> new Term.Variable(name, false, goal.span())).toList();
    CallStep join = body.compile(goal.literals(), results, last);
    frameSize = Math.max(frameSize, body.frameSize());
    return join;
  }

  private static CallStep keepLeast(CallOperand[] results) {
    if (results.length == 0) {
      return CallStep.STOP;
    }
    return (frame, call) -> {
      RowList least = (RowList) call.found;
      Constant[] row = CallOperand.row(results, frame);
      if (least.size == 0 || Fact.compareRows(Arrays.asList(row), Arrays.asList(least.first)) < 0) {
        call.found = RowList.EMPTY.prepend(row);
      }
      return true;
    };
  }

  /** Returns all the answers, or only the least. */
  Rows solve(boolean all, List<Constant> inputs, CallContext call) {
    Constant[] frame = frameSize == 0 ? RowList.NO_VALUES : new Constant[frameSize];
    for (int i = 0; i < frameSize && i < inputs.size(); i++) {
      frame[i] = inputs.get(i);
    }
    if (isClosed) {
      return findLeast.run(frame, call) ? RowList.EMPTY : RowList.TRUE;
    }
    call.found = RowList.EMPTY;
    (all ? findAll : findLeast).run(frame, call);
    return call.found;
  }
}
