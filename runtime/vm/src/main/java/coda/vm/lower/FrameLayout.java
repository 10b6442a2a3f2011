package coda.vm.lower;

import static java.util.Objects.requireNonNull;

import coda.lang.core.Binder;
import coda.vm.exec.ClosureTemplate;
import coda.vm.exec.Node;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Assigns the slots of one frame while its code is lowered, and collects the free variables that
 * the code's closure must capture. Slot 0 holds the captured values. No slot is used for two
 * variables.
 */
final class FrameLayout {
  private final @Nullable FrameLayout outer;
  private final Map<Binder, Integer> slots = new HashMap<>();
  private final Map<Binder, Integer> captureIndexes = new HashMap<>();
  private final List<Node> captures = new ArrayList<>();

  FrameLayout(@Nullable FrameLayout outer) {
    this.outer = outer;
  }

  /** Returns the slot of a local variable, which is the next free one the first time. */
  int declare(Binder variable) {
    return slots.computeIfAbsent(variable, added -> slots.size() + 1);
  }

  boolean isLocal(Binder variable) {
    return slots.containsKey(variable);
  }

  /**
   * Returns the node that reads a variable. One of an outer frame is captured by each in between.
   */
  Node read(Binder variable) {
    Integer slot = slots.get(variable);
    if (slot != null) {
      return new Node.Slot(slot);
    }
    if (!captureIndexes.containsKey(variable)) {
      captureIndexes.put(variable, captures.size());
      captures.add(requireNonNull(outer).read(variable));
    }
    return new Node.Captured(requireNonNull(captureIndexes.get(variable)));
  }

  /** Returns the finished layout. Call it once all of the frame's code has been lowered. */
  ClosureTemplate template() {
    return new ClosureTemplate(slots.size() + 1, List.copyOf(captures));
  }
}
