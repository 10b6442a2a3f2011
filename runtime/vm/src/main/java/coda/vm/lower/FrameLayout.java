package coda.vm.lower;

import static java.util.Objects.requireNonNull;

import coda.lang.syntax.Pattern;
import coda.vm.exec.ClosureTemplate;
import coda.vm.exec.Node;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The frame of one function as it is laid out, and what the function captures. */
final class FrameLayout {
  private final @Nullable FrameLayout outer;
  private final Map<Pattern.Variable, Integer> locals = new HashMap<>();
  private final Map<Pattern.Variable, Integer> captured = new HashMap<>();
  private final List<Node> captures = new ArrayList<>();
  private int size = 1;

  FrameLayout(@Nullable FrameLayout outer) {
    this.outer = outer;
  }

  int newSlot() {
    return size++;
  }

  int declare(Pattern.Variable variable) {
    return locals.computeIfAbsent(variable, v -> newSlot());
  }

  boolean holds(Pattern.Variable variable) {
    return locals.containsKey(variable);
  }

  /**
   * Returns the node that reads a variable, which is captured if it belongs to an outer function.
   */
  Node read(Pattern.Variable variable) {
    Integer local = locals.get(variable);
    if (local != null) {
      return new Node.Slot(local);
    }
    if (!captured.containsKey(variable)) {
      captured.put(variable, captures.size());
      captures.add(requireNonNull(outer).read(variable));
    }
    return new Node.Captured(requireNonNull(captured.get(variable)));
  }

  /** Returns the layout, once all of the function has been lowered. */
  ClosureTemplate template() {
    return new ClosureTemplate(size, List.copyOf(captures));
  }
}
