package coda.analysis.counterexample;

import coda.analysis.logic.Formula;
import coda.analysis.logic.State;
import coda.analysis.model.Model;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Chooses the steps of a long trace to show: its start, its end, and a backward slice from the
 * failure. The slice has the steps that make the failure's conditions hold, then those that let
 * their handlers run, and so on while there is room.
 */
final class TraceFolder {
  /** A trace of up to this many steps is shown whole. */
  private static final int MAX_UNFOLDED = 30;

  private static final int FIRST_STEPS = 3;
  private static final int LAST_STEPS = 5;

  /** How many causes of the failure's own conditions are shown. */
  private static final int MAX_CAUSES = 16;

  /** The causes of causes are followed until this many are shown. */
  private static final int ENOUGH_CAUSES = 5;

  private static final int MAX_CONDITIONS = 64;

  /** Something that had to hold by the time of a step. */
  private record Condition(Formula formula, int step) {}

  private final Model model;
  private final List<TraceWriter.Step> steps;
  private final BitSet shown = new BitSet();
  private final Deque<Condition> pending = new ArrayDeque<>();
  private int causes;

  private TraceFolder(Model model, List<TraceWriter.Step> steps) {
    this.model = model;
    this.steps = steps;
  }

  /** Returns the indexes of the steps to leave out, given what must hold for the run to fail. */
  static List<Integer> of(Model model, List<TraceWriter.Step> steps, List<Formula> conditions) {
    if (steps.size() <= MAX_UNFOLDED) {
      return List.of();
    }
    BitSet shown = new TraceFolder(model, steps).slice(conditions);
    // To fold a single step would save nothing.
    return IntStream.range(FIRST_STEPS, steps.size())
        .filter(i -> !shown.get(i) && !(shown.get(i - 1) && shown.get(i + 1)))
        .boxed()
        .toList();
  }

  private BitSet slice(List<Formula> conditions) {
    int last = steps.size() - 1;
    conditions.forEach(formula -> pending.add(new Condition(formula, last)));
    show(last);
    for (int i = 0; i < MAX_CONDITIONS && !pending.isEmpty(); i++) {
      if (i >= conditions.size() && causes >= ENOUGH_CAUSES) {
        break;
      }
      showCauses(pending.remove());
    }
    shown.set(0, FIRST_STEPS);
    shown.set(steps.size() - LAST_STEPS, steps.size());
    return shown;
  }

  /**
   * Undoes the steps before a condition, latest first. A step is a cause if the condition would
   * stop holding without it; such a step stays done.
   */
  private void showCauses(Condition condition) {
    BitSet open = Formula.support(List.of(condition.formula));
    State state = steps.get(condition.step).after();
    for (int i = condition.step; i >= 0 && causes < MAX_CAUSES; i--) {
      TraceWriter.Step step = steps.get(i);
      BitSet written = step.before().differences(step.after());
      if (!written.intersects(open)) {
        continue;
      }
      State undone = state.with(written, step.before());
      if (model.program().holds(condition.formula, state)
          && !model.program().holds(condition.formula, undone)) {
        open.andNot(written);
        causes += shown.get(i) ? 0 : 1;
        show(i);
      } else {
        state = undone;
      }
    }
  }

  /** Shows a step with the start of its activation, and asks why that activation could run. */
  private void show(int index) {
    int opening = steps.get(index).opening();
    if (!shown.get(opening)) {
      steps.get(opening).guards().forEach(guard -> pending.add(new Condition(guard, opening)));
    }
    shown.set(opening);
    shown.set(index);
  }
}
