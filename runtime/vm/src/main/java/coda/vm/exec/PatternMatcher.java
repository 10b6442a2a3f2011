package coda.vm.exec;

import coda.vm.values.Cons;
import coda.vm.values.DataValue;
import coda.vm.values.Values;
import java.util.List;

/** A pattern, ready to run. It stores the values of its variables as it goes. */
public interface PatternMatcher extends TreePart {
  PatternMatcher ANYTHING = (value, frame, machine) -> true;
  PatternMatcher EMPTY_LIST = (value, frame, machine) -> ((Cons) value).isEmpty();

  boolean match(Object value, Object[] frame, Machine machine);

  /** Returns what matches a value that each of some patterns matches. */
  static PatternMatcher all(List<PatternMatcher> patterns) {
    return patterns.isEmpty() ? ANYTHING : TreePart.joined(patterns, Both::new);
  }

  /** A local variable. */
  record Store(int slot) implements PatternMatcher {
    @Override
    public boolean match(Object value, Object[] frame, Machine machine) {
      frame[slot] = value;
      return true;
    }
  }

  /** Two patterns for one value. */
  record Both(PatternMatcher first, PatternMatcher second) implements PatternMatcher {
    @Override
    public boolean match(Object value, Object[] frame, Machine machine) {
      return first.match(value, frame, machine) && second.match(value, frame, machine);
    }
  }

  /** The condition of an {@code else if}, which looks at no subject. */
  record When(Node condition) implements PatternMatcher {
    @Override
    public boolean match(Object value, Object[] frame, Machine machine) {
      return (Boolean) condition.eval(frame, machine);
    }
  }

  /** A number, a string or a bool. */
  record Equal(Object literal) implements PatternMatcher {
    @Override
    public boolean match(Object value, Object[] frame, Machine machine) {
      return isLiteral(value);
    }

    boolean isLiteral(Object value) {
      return literal instanceof Double
          ? Values.compare(literal, value, null) == 0
          : literal.equals(value);
    }
  }

  /** One item of a tuple. */
  record Item(int index, PatternMatcher pattern) implements PatternMatcher {
    @Override
    public boolean match(Object value, Object[] frame, Machine machine) {
      return pattern.match(((Object[]) value)[index], frame, machine);
    }
  }

  /** {@code head :: tail}. */
  record Cell(PatternMatcher head, PatternMatcher tail) implements PatternMatcher {
    @Override
    public boolean match(Object value, Object[] frame, Machine machine) {
      Cons list = (Cons) value;
      return !list.isEmpty()
          && head.match(list.head, frame, machine)
          && tail.match(list.tail(), frame, machine);
    }
  }

  /** {@code Some payload}. */
  record Tagged(int tag, PatternMatcher payload) implements PatternMatcher {
    @Override
    public boolean match(Object value, Object[] frame, Machine machine) {
      DataValue data = (DataValue) value;
      return data.constructor().tag() == tag && payload.match(data.payload(), frame, machine);
    }
  }
}
