package coda.host.house;

import coda.context.syntax.Constant;
import java.util.List;

/** The values that a property of a device may have. */
public sealed interface PropertyValues {
  boolean contains(Constant value);

  default boolean isNumeric() {
    return this instanceof Between || this instanceof AnyNumber;
  }

  static PropertyValues words(String... words) {
    return new Words(List.of(words));
  }

  /** The numbers of a closed interval. */
  record Between(double low, double high) implements PropertyValues {
    @Override
    public boolean contains(Constant value) {
      return value.toJava() instanceof Number number
          && number.doubleValue() >= low
          && number.doubleValue() <= high;
    }
  }

  /** All numbers. */
  record AnyNumber() implements PropertyValues {
    @Override
    public boolean contains(Constant value) {
      return !(value instanceof Constant.Text);
    }
  }

  /** A few strings. */
  record Words(List<String> words) implements PropertyValues {
    @Override
    public boolean contains(Constant value) {
      return value instanceof Constant.Text && words.contains(value.unquoted());
    }
  }

  /** All strings. */
  record AnyText() implements PropertyValues {
    @Override
    public boolean contains(Constant value) {
      return value instanceof Constant.Text;
    }
  }
}
