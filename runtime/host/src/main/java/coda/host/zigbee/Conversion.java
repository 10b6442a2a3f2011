package coda.host.zigbee;

import coda.context.syntax.Constant;
import java.util.Map;

/**
 * Converts between the values in a device's messages, which are JSON scalars, and those in facts. A
 * value that does not fit is passed on as it is, for the house to log and count as unknown.
 */
sealed interface Conversion {
  Conversion NONE = new Linear(1, 0);

  Constant read(Object raw);

  Object write(Constant value);

  private static Constant unchanged(Object raw) {
    return Constant.of(raw instanceof Boolean ? raw.toString() : raw);
  }

  /** A word for each of a few values. */
  record Table(Map<String, Object> rawByWord) implements Conversion {
    @Override
    public Constant read(Object raw) {
      Constant given = unchanged(raw);
      for (Map.Entry<String, Object> entry : rawByWord.entrySet()) {
        if (unchanged(entry.getValue()).equals(given)) {
          return Constant.of(entry.getKey());
        }
      }
      return given;
    }

    @Override
    public Object write(Constant value) {
      return rawByWord.getOrDefault(value.unquoted(), value.toJava());
    }
  }

  /** A change of unit: the fact has {@code (raw - zero) * factor}. */
  record Linear(double factor, double zero) implements Conversion {
    @Override
    public Constant read(Object raw) {
      return raw instanceof Number number && !equals(NONE)
          ? rounded((number.doubleValue() - zero) * factor)
          : unchanged(raw);
    }

    @Override
    public Object write(Constant value) {
      return value.toJava() instanceof Number number && !equals(NONE)
          ? rounded(number.doubleValue() / factor + zero).toJava()
          : value.toJava();
    }

    /** Drops the noise of binary arithmetic, so that 68 °F is 20 °C. */
    private static Constant rounded(double number) {
      double near = Math.rint(number * 1e4) / 1e4;
      return Constant.of(Double.isFinite(near) ? (Object) near : String.valueOf(near));
    }
  }

  /** Whole levels up to a highest one, as whole percent. Only zero is rounded to zero. */
  record Percent(double highest) implements Conversion {
    @Override
    public Constant read(Object raw) {
      return raw instanceof Number level
          ? Constant.of(whole(level.doubleValue() * 100 / highest))
          : unchanged(raw);
    }

    @Override
    public Object write(Constant value) {
      return value.toJava() instanceof Number percent
          ? whole(percent.doubleValue() * highest / 100)
          : value.toJava();
    }

    private static long whole(double number) {
      return number > 0 ? Math.max(1, Math.round(number)) : Math.round(number);
    }
  }
}
