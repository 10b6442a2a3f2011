package coda.context.syntax;

import coda.support.Escapes;
import coda.support.text.Cursor;
import java.math.BigDecimal;

/**
 * A value in a fact. {@code toString} gives it as it is written in a clause.
 *
 * <p>Numbers are canonical, so {@code 2} and {@code 2.0} are one constant. A {@link Real} is never
 * a number that an {@link Int} could hold, and a {@link Decimal} is one that neither could. {@link
 * #of} picks the right kind.
 *
 * <p>Numbers sort by value, and before strings. Strings sort by code point.
 */
public sealed interface Constant extends Comparable<Constant> {
  /**
   * Returns the {@code Long}, {@code Double}, {@code BigDecimal} or {@code String} that this stands
   * for.
   */
  Object toJava();

  /**
   * Returns the value of this constant, which must be a number. A float stands for the decimal that
   * it is written as.
   */
  default BigDecimal toDecimal() {
    if (this instanceof Int whole) {
      return BigDecimal.valueOf(whole.value);
    }
    return this instanceof Real real ? BigDecimal.valueOf(real.value) : ((Decimal) this).value;
  }

  /** Returns the constant with no quotes. */
  default String unquoted() {
    return toString();
  }

  /** Returns the constant for what {@link #toJava} may return. A {@code Double} must be finite. */
  static Constant of(Object value) {
    if (value instanceof BigDecimal exact) {
      return Decimal.narrowest(exact.stripTrailingZeros());
    }
    if (value instanceof Double real) {
      boolean whole = real == Math.rint(real) && real >= -0x1p63 && real < 0x1p63;
      return whole ? new Int(real.longValue()) : new Real(real);
    }
    return value instanceof Long whole ? new Int(whole) : new Text((String) value);
  }

  @Override
  default int compareTo(Constant other) {
    if (this instanceof Int a && other instanceof Int b) {
      return Long.compare(a.value, b.value);
    }
    if (this instanceof Text a) {
      return other instanceof Text b ? Text.compare(a.value, b.value) : 1;
    }
    if (other instanceof Text) {
      return -1;
    }
    if (this instanceof Decimal || other instanceof Decimal) {
      return toDecimal().compareTo(other.toDecimal());
    }
    int roughly = Double.compare(approximately(this), approximately(other));
    // The one tie between kinds is at 2^63, which a long only reaches by rounding.
    return roughly != 0 ? roughly : Boolean.compare(this instanceof Real, other instanceof Real);
  }

  private static double approximately(Constant number) {
    return number instanceof Int whole ? (double) whole.value : ((Real) number).value;
  }

  /** A 64-bit integer. */
  record Int(long value) implements Constant {
    @Override
    public Object toJava() {
      return value;
    }

    @Override
    public String toString() {
      return Long.toString(value);
    }
  }

  /** A number with more digits than an int or a float holds, as IRIS programs may have. */
  record Decimal(BigDecimal value) implements Constant {
    public static final int MAX_DIGITS = 10_000;

    public static boolean isTooLong(BigDecimal number) {
      return Math.max(number.precision() - Math.min(0, number.scale()), number.scale())
          > MAX_DIGITS;
    }

    private static Constant narrowest(BigDecimal number) {
      boolean shortAndWhole = number.scale() <= 0 && number.precision() - number.scale() < 20;
      if (shortAndWhole && number.toBigInteger().bitLength() < Long.SIZE) {
        return new Int(number.longValue());
      }
      double near = number.precision() < 20 ? number.doubleValue() : Double.NaN;
      return Double.isFinite(near) && Constant.of(near).toDecimal().compareTo(number) == 0
          ? new Real(near)
          : new Decimal(number);
    }

    @Override
    public Object toJava() {
      return value;
    }

    @Override
    public String toString() {
      return value.toPlainString();
    }
  }

  /** A finite float. */
  record Real(double value) implements Constant {
    /** An answer has no exponent, so that it reads the same whichever arithmetic gave it. */
    @Override
    public String unquoted() {
      return toDecimal().stripTrailingZeros().toPlainString();
    }

    @Override
    public Object toJava() {
      return value;
    }

    /** Writes a float with a point, and with an exponent only when it is very large or small. */
    public static String format(double value) {
      String text = Double.toString(value);
      double size = Math.abs(value);
      if (size < 1e-6 || size >= 1e21) {
        return text.replace('E', 'e');
      }
      String plain = new BigDecimal(text).stripTrailingZeros().toPlainString();
      return plain.contains(".") ? plain : plain + ".0";
    }

    @Override
    public String toString() {
      return format(value);
    }
  }

  /** A string. */
  record Text(String value) implements Constant {
    @Override
    public Object toJava() {
      return value;
    }

    @Override
    public String unquoted() {
      return value;
    }

    /** Compares by code point, which {@link String#compareTo} does not do past U+FFFF. */
    public static int compare(String a, String b) {
      int shared = Math.min(a.length(), b.length());
      for (int i = 0; i < shared; i++) {
        if (a.charAt(i) != b.charAt(i)) {
          return Integer.compare(a.codePointAt(i), b.codePointAt(i));
        }
      }
      return Integer.compare(a.length(), b.length());
    }

    @Override
    public String toString() {
      boolean bare =
          !value.isEmpty()
              && Character.isLowerCase(value.codePointAt(0))
              && Cursor.startsWord(value.codePointAt(0))
              && value.codePoints().allMatch(Cursor::continuesWord);
      return bare ? value : Escapes.quoted(value);
    }
  }
}
