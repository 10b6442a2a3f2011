package coda.vm.natives;

import coda.context.syntax.Constant;
import coda.support.Interrupts;
import coda.support.Prose;
import coda.support.StableHash;
import coda.vm.values.Cons;
import coda.vm.values.DataValue;
import coda.vm.values.Fault;
import coda.vm.values.Values;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * The functions that the standard library declares with {@code extern}. Their types are in the
 * library's source and every call is type-checked, so the casts here cannot fail.
 */
public final class Primitives {
  private static final String FLOAT_SYNTAX = "[-+]?\\d+(\\.\\d+)?([eE][-+]?\\d+)?";

  private final TimePrimitives time;

  public Primitives(TimePrimitives time) {
    this.time = time;
  }

  /**
   * Returns the primitive with a qualified name, such as {@code String.length}.
   *
   * @throws IllegalArgumentException if there is none
   */
  public Native named(String name) {
    return switch (name) {
      case "print" -> (a, io) -> print(io, text(a, 0));
      case "println" -> (a, io) -> print(io, text(a, 0) + "\n");
      case "show" -> (a, io) -> Values.show(a[0]);
      case "not" -> (a, io) -> !(Boolean) a[0];
      case "ignore" -> (a, io) -> Values.UNIT;
      case "abort" ->
          (a, io) -> {
            throw new Fault(
                "abort",
                null,
                "the app aborts: " + Prose.shortened(text(a, 0), 1000),
                "this activation's updates and events are dropped");
          };
      case "float" -> (a, io) -> ((Long) a[0]).doubleValue();
      case "round" ->
          toInt(x -> Math.abs(x - Math.rint(x)) == 0.5 ? x + Math.copySign(0.5, x) : Math.rint(x));
      case "Math.floor" -> toInt(Math::floor);
      case "Math.ceil" -> toInt(Math::ceil);
      case "Math.sqrt" -> onFloat(Math::sqrt);
      case "Math.exp" -> onFloat(StrictMath::exp);
      case "Math.log" -> onFloat(StrictMath::log);
      case "Math.sin" -> onFloat(StrictMath::sin);
      case "Math.cos" -> onFloat(StrictMath::cos);
      case "Hash.bucket" -> (a, io) -> (long) StableHash.bucket(text(a, 0), text(a, 1));
      case "Math.pow" ->
          (a, io) -> Fault.finite(StrictMath.pow((Double) a[0], (Double) a[1]), null);
      case "Random.bool" -> (a, io) -> io.random().nextBoolean();
      case "Random.float" -> (a, io) -> io.random().nextDouble();
      case "Random.int" ->
          (a, io) -> io.random().nextLong(atLeast(1, a[0], "the limit of Random.int"));
      default -> name.startsWith("Time.") ? time.named(name) : string(name);
    };
  }

  private static Native string(String name) {
    return switch (name) {
      case "String.length" -> (a, io) -> text(a, 0).codePoints().count();
      case "String.slice" -> (a, io) -> slice((Long) a[0], (Long) a[1], text(a, 2));
      case "String.chars" -> (a, io) -> split("", text(a, 0));
      case "String.split" -> (a, io) -> split(text(a, 0), text(a, 1));
      case "String.join" ->
          (a, io) ->
              join(text(a, 0), ((Cons) a[1]).items().stream().map(String.class::cast).toList());
      case "String.contains" -> (a, io) -> text(a, 1).contains(text(a, 0));
      case "String.starts_with" -> (a, io) -> text(a, 1).startsWith(text(a, 0));
      case "String.ends_with" -> (a, io) -> text(a, 1).endsWith(text(a, 0));
      case "String.replace" ->
          (a, io) -> text(a, 0).isEmpty() ? a[2] : join(text(a, 1), pieces(text(a, 0), text(a, 2)));
      case "String.repeat" ->
          (a, io) -> repeat(atLeast(0, a[0], "the count of String.repeat"), text(a, 1));
      case "String.trim" -> (a, io) -> text(a, 0).strip();
      case "String.upper" -> (a, io) -> text(a, 0).toUpperCase(Locale.ROOT);
      case "String.lower" -> (a, io) -> text(a, 0).toLowerCase(Locale.ROOT);
      case "String.to_int" -> (a, io) -> DataValue.option(parseInt(text(a, 0)));
      case "String.to_float" ->
          (a, io) ->
              DataValue.option(
                  Optional.of(text(a, 0))
                      .filter(t -> t.matches(FLOAT_SYNTAX))
                      .map(Double::valueOf)
                      .filter(Double::isFinite));
      default ->
          throw new IllegalArgumentException("the library declares an unknown primitive: " + name);
    };
  }

  private static String text(Object[] arguments, int index) {
    return (String) arguments[index];
  }

  private static Object print(Io io, String text) {
    try {
      io.print(text);
      return Values.UNIT;
    } catch (IOException | UncheckedIOException e) {
      throw new Fault(
          "output", null, "cannot print: " + e.getMessage(), "check where the output goes");
    }
  }

  private static long atLeast(long least, Object value, String what) {
    if ((Long) value < least) {
      throw new Fault("argument", null, what + " is " + value, "pass " + least + " or more");
    }
    return (Long) value;
  }

  private static Native onFloat(DoubleUnaryOperator function) {
    return (a, io) -> Fault.finite(function.applyAsDouble((Double) a[0]), null);
  }

  private static Native toInt(DoubleUnaryOperator rounding) {
    return (a, io) -> {
      if (Constant.of(rounding.applyAsDouble((Double) a[0])) instanceof Constant.Int whole) {
        return whole.value();
      }
      throw new Fault(
          "arithmetic", null, Values.show(a[0]) + " does not fit in an int", "ints have 64 bits");
    };
  }

  /** Positions outside the string are moved to its nearest end. */
  private static String slice(long from, long to, String text) {
    int length = text.codePointCount(0, text.length());
    int start = (int) Math.max(0, Math.min(from, length));
    int end = (int) Math.max(start, Math.min(to, length));
    return text.substring(text.offsetByCodePoints(0, start), text.offsetByCodePoints(0, end));
  }

  private static String repeat(long count, String text) {
    int times = (int) Math.min(count, Integer.MAX_VALUE);
    Values.beforeText((long) times * text.length());
    return text.repeat(times);
  }

  private static String join(String separator, List<String> parts) {
    Values.beforeText(
        parts.stream().mapToLong(part -> (long) part.length() + separator.length()).sum());
    return String.join(separator, parts);
  }

  private static Cons split(String separator, String text) {
    return Cons.of(pieces(separator, text), Cons.EMPTY);
  }

  /** An empty separator stands between any two characters. */
  private static List<String> pieces(String separator, String text) {
    List<String> pieces = new ArrayList<>();
    for (int from = 0; from < text.length() || (from == text.length() && !separator.isEmpty()); ) {
      Interrupts.check();
      int found =
          separator.isEmpty() ? text.offsetByCodePoints(from, 1) : text.indexOf(separator, from);
      int to = found < 0 ? text.length() : found;
      pieces.add(text.substring(from, to));
      from = to + separator.length();
    }
    return pieces;
  }

  private static Optional<Long> parseInt(String text) {
    try {
      return text.matches("[-+]?\\d+") ? Optional.of(Long.valueOf(text)) : Optional.empty();
    } catch (NumberFormatException e) {
      return Optional.empty();
    }
  }
}
