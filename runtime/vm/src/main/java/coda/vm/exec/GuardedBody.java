package coda.vm.exec;

import coda.context.engine.Database;
import coda.context.engine.EdgeTrigger;
import coda.context.engine.PreparedGoal;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.support.Interrupts;
import coda.vm.values.Values;
import java.util.ArrayList;
import java.util.List;

/** A lowered {@link coda.lang.core.GuardedCase}: a prepared goal, its splices, and a body. */
public final class GuardedBody {
  /** Where the value of a {@code ?} variable goes. Datalog holds 2.0 as 2, so floats are marked. */
  public record Output(int slot, boolean isFloat) {}

  final Routine routine;
  private final Goal written;
  private final List<String> variables;
  private final PreparedGoal goal;
  private final Node[] splices;
  private final Output[] outputs;

  private boolean chosen;

  public GuardedBody(
      Database database,
      Goal goal,
      List<String> variables,
      List<Node> splices,
      List<Output> outputs,
      Node body) {
    this.written = goal;
    this.variables = variables;
    this.goal = database.prepare(goal, variables);
    this.splices = splices.toArray(Node[]::new);
    this.outputs = outputs.toArray(Output[]::new);
    this.routine = new Routine(body);
  }

  /** Tells whether the goal holds, and if so takes this case, with the least answer bound. */
  boolean choose(Object[] frame) {
    List<Constant> answer = goal.least(inputs(frame));
    if (answer == null) {
      return false;
    }
    chosen = true;
    bind(answer, frame);
    return true;
  }

  /** Returns what runs the body for each answer that holds on entry, in order. */
  public Node loop() {
    return frame -> {
      for (List<Constant> answer : goal.answers(inputs(frame))) {
        Interrupts.check();
        bind(answer, frame);
        routine.body.eval(frame);
      }
      return Values.UNIT;
    };
  }

  /** Tells whether a dispatch has ever taken this case, for reports of coverage. */
  public boolean wasChosen() {
    return chosen;
  }

  boolean hasSplices() {
    return splices.length > 0;
  }

  Stimulus stimulus(List<Constant> answer, List<Constant> inputs) {
    return new Stimulus.NewAnswer(written, variables, answer, inputs);
  }

  EdgeTrigger newTrigger() {
    return new EdgeTrigger(goal);
  }

  List<Constant> inputs(Object[] frame) {
    if (splices.length == 0) {
      return List.of();
    }
    List<Constant> inputs = new ArrayList<>(splices.length);
    for (Node splice : splices) {
      inputs.add(Constant.of(splice.eval(frame)));
    }
    return inputs;
  }

  void bind(List<Constant> answer, Object[] frame) {
    for (int i = 0; i < outputs.length; i++) {
      Object value = answer.get(i).toJava();
      Output output = outputs[i];
      frame[output.slot] = output.isFloat ? (Object) ((Number) value).doubleValue() : value;
    }
  }
}
