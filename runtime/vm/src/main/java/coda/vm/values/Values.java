package coda.vm.values;

import coda.context.Span;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.support.Escapes;
import coda.support.Interrupts;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The operations on values of every type: showing, comparing, and estimating the size. */
public final class Values {
  /** The one tuple with no items. */
  public static final Object UNIT = new Object[0];

  private static final long BYTES_PER_VALUE = 8;
  private static final int LARGE = 1 << 16;

  private Values() {}

  /** Writes a value as it is written in code. */
  public static String show(Object value) {
    StringBuilder text = new StringBuilder();
    show(value, text);
    return text.toString();
  }

  /** Returns about how many bytes plain data takes. A part that is shared counts each time. */
  public static long estimatedBytes(Object value) {
    if (value instanceof String text) {
      return BYTES_PER_VALUE + text.length();
    } else if (value instanceof DataValue data) {
      Interrupts.check();
      return BYTES_PER_VALUE + estimatedBytes(data.payload());
    }
    List<Object> parts =
        value instanceof Cons list
            ? list.items()
            : value instanceof RecordValue record
                ? Arrays.asList(record.values)
                : value instanceof Object[] tuple ? Arrays.asList(tuple) : List.of();
    long bytes = BYTES_PER_VALUE;
    for (Object part : parts) {
      Interrupts.check();
      bytes += estimatedBytes(part);
    }
    return bytes;
  }

  /**
   * Checks the app's memory quota before a large string is made. A few doublings could otherwise
   * exhaust the heap between two polls.
   */
  public static void beforeText(long length) {
    if (length > LARGE) {
      Interrupts.reserve(length);
    }
  }

  private static void show(Object value, StringBuilder text) {
    beforeText(text.length());
    if (value instanceof String string) {
      text.append(Escapes.quoted(string));
    } else if (value instanceof Double number) {
      text.append(Constant.Real.format(number));
    } else if (value instanceof Object[] tuple) {
      showAll(Arrays.asList(tuple), '(', ')', text);
    } else if (value instanceof Cons list) {
      showAll(list.items(), '[', ']', text);
    } else if (value instanceof RecordValue record) {
      showRecord(record, text);
    } else if (value instanceof DataValue data) {
      showData(data, text);
    } else {
      text.append(value instanceof Fact ? "fact " : "").append(value);
    }
  }

  private static void showAll(List<Object> items, char open, char close, StringBuilder text) {
    text.append(open);
    for (int i = 0; i < items.size(); i++) {
      show(items.get(i), text.append(i == 0 ? "" : ", "));
    }
    text.append(close);
  }

  private static void showRecord(RecordValue record, StringBuilder text) {
    text.append('{');
    for (int i = 0; i < record.values.length; i++) {
      show(record.get(i), text.append(i == 0 ? "" : ", ").append(record.label(i)).append(" = "));
    }
    text.append('}');
  }

  private static void showData(DataValue data, StringBuilder text) {
    text.append(data.constructor().name());
    if (!data.constructor().hasPayload()) {
      return;
    }
    Object payload = data.payload();
    boolean brackets =
        (payload instanceof DataValue inner && inner.constructor().hasPayload())
            || (payload instanceof Number number && Math.copySign(1, number.doubleValue()) < 0)
            || payload instanceof Fact;
    show(payload, text.append(brackets ? " (" : " "));
    text.append(brackets ? ")" : "");
  }

  /**
   * Compares two values of one type: constructors in the order declared, fields in the order of
   * their labels, and other parts from the left.
   *
   * @throws Fault if the comparison reaches a function or a variation
   */
  public static int compare(Object a, Object b, @Nullable Span span) {
    if (a instanceof Long x) {
      return Long.compare(x, (Long) b);
    } else if (a instanceof String x) {
      return Constant.Text.compare(x, (String) b);
    } else if (a instanceof Double x) {
      // Adding zero turns -0.0 into 0.0.
      return Double.compare(x + 0.0, (Double) b + 0.0);
    } else if (a instanceof Boolean x) {
      return Boolean.compare(x, (Boolean) b);
    }
    // Values share their parts, so a small one can take any time to compare.
    Interrupts.check();
    if (a instanceof Object[] x) {
      return Arrays.compare(x, (Object[]) b, (p, q) -> compare(p, q, span));
    } else if (a instanceof RecordValue x) {
      return compare(x.values, ((RecordValue) b).values, span);
    } else if (a instanceof Cons x) {
      return compareLists(x, (Cons) b, span);
    } else if (a instanceof DataValue x) {
      int order = Integer.compare(x.constructor().tag(), ((DataValue) b).constructor().tag());
      return order != 0 ? order : compare(x.payload(), ((DataValue) b).payload(), span);
    } else if (a instanceof Fact x) {
      return x.compareTo((Fact) b);
    }
    throw new Fault(
        "compares-functions",
        span,
        "functions and variations cannot be compared",
        "compare their results, or names that you give them");
  }

  private static int compareLists(Cons first, Cons second, @Nullable Span span) {
    Cons a = first;
    Cons b = second;
    for (; !a.isEmpty() && !b.isEmpty(); a = a.tail(), b = b.tail()) {
      int order = compare(a.head, b.head, span);
      if (order != 0) {
        return order;
      }
    }
    return Boolean.compare(b.isEmpty(), a.isEmpty());
  }
}
