package coda.context.syntax;

import static java.util.Objects.requireNonNull;

import coda.support.Escapes;
import coda.support.Prose;
import coda.support.text.Cursor;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Makes constants and facts of data, without the parser. A string is one constant, whatever it
 * holds. Each method throws {@link IllegalArgumentException} with the reason for a refusal, and the
 * caller adds the place.
 */
public final class TypedData {
  /** What to do about a name that is refused. */
  public static final String NAME_HELP =
      "give one word that starts with a lower-case letter, and the values apart from it";

  private TypedData() {}

  /** Returns the predicate of a name, which must be one that any host file could write. */
  public static Predicate predicate(String name, int arity) {
    checkName(name, arity);
    return new Predicate(name, arity);
  }

  /** Refuses what {@link #predicate} does. */
  public static void checkName(String name, int arity) {
    if (!isName(name) || name.equals("not") || (arity == 0 && name.equals("true"))) {
      throw new IllegalArgumentException(
          Escapes.quoted(Prose.shortened(name, 60)) + " is not the name of a predicate");
    }
  }

  /** Private and hidden predicates have a dot or a space in their names, so neither passes. */
  private static boolean isName(String name) {
    for (int i = 0; i < name.length(); i++) {
      char c = name.charAt(i);
      if ((c < 'a' || c > 'z') && (i == 0 || (c != '_' && !Cursor.isDigit(c)))) {
        int first = name.codePointAt(0);
        return Character.isLetter(first)
            && !Character.isUpperCase(first)
            && name.codePoints().allMatch(Cursor::continuesWord);
      }
    }
    return !name.isEmpty();
  }

  /**
   * Returns the constant for a string, a number, or an enum, which stands for its {@link #word}.
   */
  public static Constant constant(@Nullable Object value) {
    if (value instanceof String text) {
      if (!isWellFormed(text)) {
        throw new IllegalArgumentException("the string has half of a surrogate pair");
      }
      return new Constant.Text(text);
    }
    return isInt(value)
        ? new Constant.Int(((Number) requireNonNull(value)).longValue())
        : rareConstant(value);
  }

  /** These cases are apart, so that the common ones are small enough to be inlined. */
  private static Constant rareConstant(@Nullable Object value) {
    if (value instanceof Enum<?> constant) {
      return new Constant.Text(word(constant));
    } else if (value instanceof Double || value instanceof Float) {
      double real = toDouble((Number) value);
      if (!Double.isFinite(real)) {
        throw new IllegalArgumentException(value + " is not a finite number");
      }
      return Constant.of(real);
    } else if (value instanceof BigInteger whole) {
      return constant(new BigDecimal(whole));
    } else if (value instanceof BigDecimal exact) {
      if (Constant.Decimal.isTooLong(exact)) {
        throw new IllegalArgumentException(
            "the number has more than " + Prose.count(Constant.Decimal.MAX_DIGITS, "digit"));
      }
      return Constant.of(exact);
    }
    throw new IllegalArgumentException(
        "expected a string, an enum or a number, found "
            + (value == null ? "null" : value.getClass().getTypeName()));
  }

  /** Tells whether a value is one of Java's primitive integers. */
  public static boolean isInt(@Nullable Object value) {
    return value instanceof Long
        || value instanceof Integer
        || value instanceof Short
        || value instanceof Byte;
  }

  /** Widens a number. A {@code Float} keeps its digits, so {@code 0.1f} becomes {@code 0.1}. */
  public static double toDouble(Number number) {
    return number instanceof Float ? Double.parseDouble(number.toString()) : number.doubleValue();
  }

  /** Returns the name of an enum's constant, in lower case. */
  public static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** Tells whether a string is free of half surrogate pairs, which UTF-8 could not carry. */
  public static boolean isWellFormed(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))) {
        return text.codePoints().noneMatch(c -> Character.getType(c) == Character.SURROGATE);
      }
    }
    return true;
  }
}
