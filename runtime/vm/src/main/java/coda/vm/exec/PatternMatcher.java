package coda.vm.exec;

import coda.vm.values.Cons;
import coda.vm.values.DataValue;
import coda.vm.values.Values;
import java.util.List;

/** A pattern, ready to run. It stores the values of its variables as it goes. */
public interface PatternMatcher extends TreePart {
  PatternMatcher ANYTHING = (value, frame) -> true;
  PatternMatcher EMPTY_LIST = (value, frame) -> ((Cons) value).isEmpty();

  boolean match(Object value, Object[] frame);

  /** Returns what matches a value that each of some patterns matches. */
  static PatternMatcher all(List<PatternMatcher> patterns) {
    return patterns.isEmpty() ? ANYTHING : TreePart.joined(patterns, Both::new);
  }

  /** A local variable. */
  record Store(int slot) implements PatternMatcher {
    @Override
    public boolean match(Object value, Object[] frame) {
      frame[slot] = value;
      return true;
    }
  }

  /** Two patterns for one value. */
  record Both(PatternMatcher first, PatternMatcher second) implements PatternMatcher {
    @Override
    public boolean match(Object value, Object[] frame) {
      return first.match(value, frame) && second.match(value, frame);
    }
  }

  /** The condition of an {@code else if}, which looks at no subject. */
  record When(Node condition) implements PatternMatcher {
    @Override
    public boolean match(Object value, Object[] frame) {
      return (Boolean) condition.eval(frame);
    }
  }

  /** A number, a string or a bool. */
  record Equal(Object literal) implements PatternMatcher {
    @Override
    public boolean match(Object value, Object[] frame) {
      return literal instanceof Double
          ? Values.compare(literal, value, null) == 0
          : literal.equals(value);
    }
  }

  /** One item of a tuple. */
  record Item(int index, PatternMatcher pattern) implements PatternMatcher {
    @Override
    public boolean match(Object value, Object[] frame) {
      return pattern.match(((Object[]) value)[index], frame);
    }
  }

  /** {@code head :: tail}. */
  record Cell(PatternMatcher head, PatternMatcher tail) implements PatternMatcher {
    @Override
    public boolean match(Object value, Object[] frame) {
      Cons list = (Cons) value;
      return !list.isEmpty() && head.match(list.head, frame) && tail.match(list.tail(), frame);
    }
  }

  /** {@code Some payload}. */
  record Tagged(int tag, PatternMatcher payload) implements PatternMatcher {
    @Override
    public boolean match(Object value, Object[] frame) {
      DataValue data = (DataValue) value;
      return data.constructor().tag() == tag && payload.match(data.payload(), frame);
    }
  }
}
