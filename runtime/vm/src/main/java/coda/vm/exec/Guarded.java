package coda.vm.exec;

import coda.context.engine.PreparedGoal;
import coda.context.engine.Trigger;
import coda.context.support.Interrupts;
import coda.context.syntax.Constant;
import coda.vm.values.Values;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A body under a prepared goal. */
public final class Guarded {
  /** Where the value of a {@code ?} variable goes. Datalog holds 2.0 as 2, so floats are marked. */
  public record Binder(int slot, boolean isFloat) {}

  final Node body;
  private final PreparedGoal goal;
  private final List<Node> splices;
  private final List<Binder> binders;

  /** Whether a dispatch has ever taken this case. */
  private boolean chosen;

  public Guarded(PreparedGoal goal, List<Node> splices, List<Binder> binders, Node body) {
    this.goal = goal;
    this.splices = splices;
    this.binders = binders;
    this.body = body;
  }

  /** Returns the body of the first case whose goal holds, with its least answer bound, or null. */
  static @Nullable Node select(List<Guarded> cases, Object[] frame) {
    int index = select(cases, 0, frame);
    return index < 0 ? null : cases.get(index).body;
  }

  /** Does the same from some case on, and returns the index of the one that holds, or -1. */
  static int select(List<Guarded> cases, int from, Object[] frame) {
    for (int i = from; i < cases.size(); i++) {
      Guarded each = cases.get(i);
      List<Constant> answer = each.goal.least(each.inputs(frame));
      if (answer != null) {
        each.chosen = true;
        each.bind(answer, frame);
        return i;
      }
    }
    return -1;
  }

  /** Runs the body for each answer that holds on entry, in order. */
  public Object loop(Object[] frame) {
    for (List<Constant> answer : goal.answers(inputs(frame))) {
      Interrupts.check();
      bind(answer, frame);
      body.eval(frame);
    }
    return Values.UNIT;
  }

  public boolean wasChosen() {
    return chosen;
  }

  boolean hasSplices() {
    return !splices.isEmpty();
  }

  Trigger trigger() {
    return new Trigger(goal);
  }

  List<Constant> inputs(Object[] frame) {
    if (splices.isEmpty()) {
      return List.of();
    }
    List<Constant> inputs = new ArrayList<>(splices.size());
    splices.forEach(splice -> inputs.add(Constant.of(splice.eval(frame))));
    return inputs;
  }

  void bind(List<Constant> answer, Object[] frame) {
    for (int i = 0; i < binders.size(); i++) {
      Object value = answer.get(i).toJava();
      Binder binder = binders.get(i);
      frame[binder.slot] = binder.isFloat ? (Object) ((Number) value).doubleValue() : value;
    }
  }
}
