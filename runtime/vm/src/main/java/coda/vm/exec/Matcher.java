package coda.vm.exec;

import coda.vm.values.Cons;
import coda.vm.values.Data;
import coda.vm.values.Values;
import java.util.List;

/** A pattern, ready to run. It stores the values of its variables as it goes. */
public interface Matcher extends Part {
  Matcher ANYTHING = (value, frame) -> true;
  Matcher EMPTY_LIST = (value, frame) -> ((Cons) value).isEmpty();

  boolean match(Object value, Object[] frame);

  /** Returns what matches a value that each of some patterns matches. */
  static Matcher all(List<Matcher> patterns) {
    return patterns.isEmpty() ? ANYTHING : Part.joined(patterns, Both::new);
  }

  /** A local variable. */
  record Store(int slot) implements Matcher {
    @Override
    public boolean match(Object value, Object[] frame) {
      frame[slot] = value;
      return true;
    }
  }

  /** Two patterns for one value. */
  record Both(Matcher first, Matcher second) implements Matcher {
    @Override
    public boolean match(Object value, Object[] frame) {
      return first.match(value, frame) && second.match(value, frame);
    }
  }

  /** The condition of an {@code else if}, which looks at no subject. */
  record When(Node condition) implements Matcher {
    @Override
    public boolean match(Object value, Object[] frame) {
      return (Boolean) condition.eval(frame);
    }
  }

  /** A number, a string or a bool. */
  record Equal(Object literal) implements Matcher {
    @Override
    public boolean match(Object value, Object[] frame) {
      return literal instanceof Double
          ? Values.compare(literal, value, null) == 0
          : literal.equals(value);
    }
  }

  /** One item of a tuple. */
  record Item(int index, Matcher pattern) implements Matcher {
    @Override
    public boolean match(Object value, Object[] frame) {
      return pattern.match(((Object[]) value)[index], frame);
    }
  }

  /** {@code head :: tail}. */
  record Cell(Matcher head, Matcher tail) implements Matcher {
    @Override
    public boolean match(Object value, Object[] frame) {
      Cons list = (Cons) value;
      return !list.isEmpty() && head.match(list.head, frame) && tail.match(list.tail(), frame);
    }
  }

  /** {@code Some payload}. */
  record Tagged(int tag, Matcher payload) implements Matcher {
    @Override
    public boolean match(Object value, Object[] frame) {
      Data data = (Data) value;
      return data.constructor().tag() == tag && payload.match(data.payload(), frame);
    }
  }
}
