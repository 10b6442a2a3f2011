package coda.vm.exec;

import coda.context.engine.EdgeTrigger;
import coda.context.syntax.Constant;
import coda.support.Interrupts;
import coda.vm.values.Values;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A lowered {@link coda.lang.core.GuardedCase}: a prepared goal, its splices, and a body. */
public final class GuardedBody {
  /** Where the value of a {@code ?} variable goes. Datalog holds 2.0 as 2, so floats are marked. */
  public record Output(int slot, boolean isFloat) {}

  final Routine routine;
  private final GoalSite site;
  private final Node[] splices;
  private final Output[] outputs;

  private boolean chosen;

  public GuardedBody(GoalSite site, List<Node> splices, List<Output> outputs, Node body) {
    this.site = site;
    this.splices = splices.toArray(Node[]::new);
    this.outputs = outputs.toArray(Output[]::new);
    this.routine = new Routine(body);
  }

  /** Tells whether the goal holds, and if so takes this case, with the least answer bound. */
  boolean choose(Object[] frame, Machine machine) {
    List<Constant> answer = take(inputs(frame, machine), machine);
    if (answer != null) {
      bind(answer, frame);
    }
    return answer != null;
  }

  /** Does the same for a goal that has no splices and binds nothing. */
  boolean chooseWithoutFrame(Machine machine) {
    return take(List.of(), machine) != null;
  }

  boolean usesFrame() {
    return splices.length > 0 || outputs.length > 0;
  }

  private @Nullable List<Constant> take(List<Constant> inputs, Machine machine) {
    List<Constant> answer = machine.context.least(site, inputs);
    // A store at each choice would have the threads of calls contend for this memory.
    if (answer != null && !chosen) {
      chosen = true;
    }
    return answer;
  }

  /** Returns what runs the body for each answer that holds on entry, in order. */
  public Node loop() {
    return (frame, machine) -> {
      for (List<Constant> answer : machine.context.answers(site, inputs(frame, machine))) {
        Interrupts.check();
        bind(answer, frame);
        routine.body.eval(frame, machine);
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
    return new Stimulus.NewAnswer(site.goal, site.variables, answer, inputs);
  }

  EdgeTrigger newTrigger() {
    return new EdgeTrigger(site.prepared);
  }

  List<Constant> inputs(Object[] frame, Machine machine) {
    if (splices.length == 0) {
      return List.of();
    }
    List<Constant> inputs = new ArrayList<>(splices.length);
    for (Node splice : splices) {
      inputs.add(Constant.of(splice.eval(frame, machine)));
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
