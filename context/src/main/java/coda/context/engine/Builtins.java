package coda.context.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import coda.context.syntax.Builtin;
import coda.context.syntax.ColumnType;
import coda.context.syntax.Constant;
import coda.context.syntax.Term;
import coda.support.Prose;
import coda.support.StableHash;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.net.URLEncoder;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/** Evaluates each {@link Builtin}. An input of the wrong sort gives no value, and no error. */
public final class Builtins {
  static final int MAX_STRING = 1_000_000;

  private Builtins() {}

  /**
   * Returns a function's result, {@link Builtin#HOLDS} for a test that holds, or null.
   *
   * @throws ArithmeticException on overflow
   */
  public static @Nullable Constant apply(Term.Call call, List<Constant> in) {
    Builtin builtin = call.builtin();
    for (int i = 0; i < builtin.arity(); i++) {
      Builtin.Sort sort = builtin.input(i);
      if (sort != Builtin.Sort.ANY
          && (sort == Builtin.Sort.STRING) != (in.get(i) instanceof Constant.Text)) {
        return null;
      }
    }
    Object result = compute(builtin, in);
    if (result == null) {
      return null;
    }
    if (result instanceof Boolean holds) {
      return holds ? Builtin.HOLDS : null;
    }
    if (result instanceof String text && text.length() > MAX_STRING) {
      throw tooLong();
    }
    Constant value = result instanceof Constant constant ? constant : Constant.of(result);
    return call.exact() ? value : inMachineRange(builtin, value);
  }

  /** Returns a result as an int or a float, which is all that an app can take. */
  private static Constant inMachineRange(Builtin builtin, Constant result) {
    if (result instanceof Constant.Int || result instanceof Constant.Text) {
      return result;
    }
    double near = result.toDecimal().doubleValue();
    if (builtin.result().orElseThrow() == Builtin.Sort.INT || !Double.isFinite(near)) {
      throw new ArithmeticException();
    }
    return Constant.of(near);
  }

  static LimitExceeded tooLong() {
    return new LimitExceeded("a string of more than " + Prose.count(MAX_STRING, "character"));
  }

  private static @Nullable Object compute(Builtin builtin, List<Constant> in) {
    Constant a = in.isEmpty() ? Builtin.HOLDS : in.get(0);
    Constant b = in.size() < 2 ? a : in.get(1);
    return switch (builtin) {
      case TRUE -> true;
      case FALSE -> false;
      case EXACT_EQUAL, NUMERIC_EQUAL -> a.equals(b);
      case SAME_TYPE ->
          a instanceof Constant.Text == b instanceof Constant.Text && isWhole(a) == isWhole(b);
      case IS_STRING -> a instanceof Constant.Text;
      case IS_NUMERIC, IS_DECIMAL -> !(a instanceof Constant.Text);
      case IS_INTEGER -> isWhole(a);
      case IS_FLOAT -> !(a instanceof Constant.Text) && !isWhole(a);
      case FITS_INT -> ColumnType.INT.admits(a);
      case FITS_FLOAT -> ColumnType.FLOAT.admits(a);
      case NUMERIC_NOT_EQUAL -> !a.equals(b);
      case NUMERIC_LESS -> a.compareTo(b) < 0;
      case NUMERIC_LESS_EQUAL -> a.compareTo(b) <= 0;
      case NUMERIC_GREATER -> a.compareTo(b) > 0;
      case NUMERIC_GREATER_EQUAL -> a.compareTo(b) >= 0;
      case NUMERIC_INTEGER_DIVIDE -> Arithmetic.apply(Term.Operator.DIV, true, a, b);
      case MAX -> a.compareTo(b) >= 0 ? a : b;
      case TO_INTEGER -> number(a).map(n -> n.setScale(0, RoundingMode.DOWN)).orElse(null);
      case TO_DECIMAL -> number(a).orElse(null);
      case TO_STRING -> a.unquoted();
      default -> onStrings(builtin, a.unquoted(), b.unquoted(), in);
    };
  }

  private static @Nullable Object onStrings(
      Builtin builtin, String a, String b, List<Constant> in) {
    String last = in.get(in.size() - 1).unquoted();
    return switch (builtin) {
      case STRING_COMPARE -> (long) Integer.signum(Constant.Text.compare(a, b));
      case BUCKET -> (long) StableHash.bucket(a, b);
      case STRING_CONCAT -> a + b;
      case STRING_JOIN -> a + last + b;
      case STRING_LENGTH -> (long) a.codePointCount(0, a.length());
      case STRING_TO_UPPER -> a.toUpperCase(Locale.ROOT);
      case STRING_TO_LOWER -> a.toLowerCase(Locale.ROOT);
      case STRING_URI_ENCODE ->
          URLEncoder.encode(a, UTF_8).replace("+", "%20").replace("*", "%2A").replace("%7E", "~");
      case STRING_CONTAINS2 -> a.contains(b);
      case STRING_STARTS_WITH2 -> a.startsWith(b);
      case STRING_ENDS_WITH2 -> a.endsWith(b);
      case STRING_SUBSTRING2 -> substring(a, in.get(1), null);
      case STRING_SUBSTRING3 -> substring(a, in.get(1), in.get(2));
      case STRING_SUBSTRING_BEFORE2 -> a.substring(0, Math.max(0, a.indexOf(b)));
      case STRING_SUBSTRING_AFTER2 -> a.contains(b) ? a.substring(a.indexOf(b) + b.length()) : "";
      case REGEX -> Regex.run(a, b, "", Matcher::matches);
      case STRING_MATCHES2 -> Regex.run(a, b, "", Matcher::find);
      case STRING_MATCHES3 -> Regex.run(a, b, last, Matcher::find);
      case STRING_REPLACE3 -> Regex.run(a, b, "", found -> Regex.replace(found, last));
      case STRING_REPLACE4 ->
          Regex.run(a, b, last, found -> Regex.replace(found, in.get(2).unquoted()));
      default -> throw new IllegalArgumentException(builtin.name());
    };
  }

  private static boolean isWhole(Constant value) {
    return value instanceof Constant.Int
        || (!(value instanceof Constant.Text)
            && value.toDecimal().stripTrailingZeros().scale() <= 0);
  }

  private static Optional<BigDecimal> number(Constant value) {
    if (!(value instanceof Constant.Text text)) {
      return Optional.of(value.toDecimal());
    }
    String digits = text.value().strip();
    return digits.length() <= Constant.Decimal.MAX_DIGITS
            && digits.matches("[-+]?(\\d+(\\.\\d*)?|\\.\\d+)")
        ? Optional.of(new BigDecimal(digits))
        : Optional.empty();
  }

  /** Counts code points from 0. A range outside the text has no value. */
  private static @Nullable String substring(
      String text, Constant start, @Nullable Constant length) {
    long size = text.codePointCount(0, text.length());
    long from = start instanceof Constant.Int index ? index.value() : -1;
    long count = length == null ? size - from : length instanceof Constant.Int n ? n.value() : -1;
    if (from < 0 || count < 0 || count > size - from) {
      return null;
    }
    int offset = text.offsetByCodePoints(0, (int) from);
    return text.substring(offset, text.offsetByCodePoints(offset, (int) count));
  }
}
