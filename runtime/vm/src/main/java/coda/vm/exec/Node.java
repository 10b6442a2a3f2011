package coda.vm.exec;

import static java.util.Objects.requireNonNull;

import coda.lang.code.Symbol;
import coda.vm.values.Cons;
import coda.vm.values.DataValue;
import coda.vm.values.Values;
import java.util.List;

/**
 * An expression of the tree-walking interpreter, which evaluates itself in a frame. Slot 0 of a
 * frame holds what its closure captured, the next slots its arguments, and the rest its local
 * variables.
 *
 * <p>All that belongs to one run is in the frame or in the {@link Machine}, so any number of
 * threads may evaluate one node at once.
 */
public interface Node extends TreePart {
  /** Returns the value or, only in tail position, {@link Machine#TAIL_CALL}. */
  Object eval(Object[] frame, Machine machine);

  /** Returns what runs some steps in turn, and then a node for the value. */
  static Node sequence(List<Node> steps, Node result) {
    return steps.isEmpty() ? result : new Sequence(TreePart.joined(steps, Sequence::new), result);
  }

  /** Evaluates some nodes from left to right. */
  static Object[] evalAll(List<Node> nodes, Object[] frame, Machine machine) {
    Object[] values = new Object[nodes.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = nodes.get(i).eval(frame, machine);
    }
    return values;
  }

  /** A value that is known before the run. */
  record Literal(Object value) implements Node {
    @Override
    public Object eval(Object[] frame, Machine machine) {
      return value;
    }
  }

  /** An argument or a local variable. */
  record Slot(int index) implements Node {
    @Override
    public Object eval(Object[] frame, Machine machine) {
      return frame[index];
    }
  }

  /** A variable of an outer function. */
  record Captured(int index) implements Node {
    @Override
    public Object eval(Object[] frame, Machine machine) {
      return ((Object[]) frame[0])[index];
    }
  }

  /** {@code first; second}. */
  record Sequence(Node first, Node second) implements Node {
    @Override
    public Object eval(Object[] frame, Machine machine) {
      first.eval(frame, machine);
      return second.eval(frame, machine);
    }
  }

  /** {@code let pattern = value}, where the pattern always matches. */
  record Let(PatternMatcher pattern, Node value) implements Node {
    @Override
    public Object eval(Object[] frame, Machine machine) {
      pattern.match(value.eval(frame, machine), frame, machine);
      return Values.UNIT;
    }
  }

  /** {@code if}, and also {@code &&} and {@code ||}. */
  record If(Node condition, Node then, Node otherwise) implements Node {
    @Override
    public Object eval(Object[] frame, Machine machine) {
      return (Boolean) condition.eval(frame, machine)
          ? then.eval(frame, machine)
          : otherwise.eval(frame, machine);
    }
  }

  /** {@code match}, and every other choice among cases. Its last arm always applies. */
  record Match(Node subject, MatchArms arms) implements Node {
    @Override
    public Object eval(Object[] frame, Machine machine) {
      return requireNonNull(arms.run(subject.eval(frame, machine), frame, machine));
    }
  }

  /** {@code (a, b)}. */
  record Tuple(int size, ItemsNode items) implements Node {
    @Override
    public Object[] eval(Object[] frame, Machine machine) {
      Object[] tuple = new Object[size];
      items.fill(tuple, frame, machine);
      return tuple;
    }
  }

  /** {@code head :: tail}. */
  record Prepend(Node head, Node tail) implements Node {
    @Override
    public Object eval(Object[] frame, Machine machine) {
      return new Cons(head.eval(frame, machine), (Cons) tail.eval(frame, machine));
    }
  }

  /** {@code Some payload}. */
  record Construct(Symbol.Constructor constructor, Node payload) implements Node {
    @Override
    public Object eval(Object[] frame, Machine machine) {
      return new DataValue(constructor, payload.eval(frame, machine));
    }
  }
}
