package coda.context.engine;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * The strata that read a relation. They are held weakly, so one that serves a goal is maintained
 * only as long as someone has that goal.
 */
final class Readers {
  private final List<WeakReference<StratumInput>> inputs = new ArrayList<>(0);

  void add(StratumInput input) {
    // Pruning at each power of two keeps the list short, at a constant amortised cost.
    if (Integer.bitCount(inputs.size()) == 1) {
      prune();
    }
    inputs.add(new WeakReference<>(input));
  }

  void remove(StratumInput input) {
    inputs.removeIf(each -> each.refersTo(input));
  }

  private void prune() {
    inputs.removeIf(each -> each.refersTo(null));
  }

  /** Tells each reader of a row that came or went. */
  void record(int[] tuple, boolean inserted) {
    boolean anyGone = false;
    for (int i = 0; i < inputs.size(); i++) {
      StratumInput input = inputs.get(i).get();
      if (input == null) {
        anyGone = true;
      } else {
        input.record(tuple, inserted);
      }
    }
    if (anyGone) {
      prune();
    }
  }

  void forEach(Consumer<StratumInput> visit) {
    for (WeakReference<StratumInput> each : inputs) {
      StratumInput input = each.get();
      if (input != null) {
        visit.accept(input);
      }
    }
  }
}
