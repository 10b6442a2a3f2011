package coda.context.syntax;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The named functions and tests, spelt as in IRIS. A function is written as an atom with its result
 * last, as in {@code STRING_LENGTH(S, N)}. A digit at the end of a name counts its inputs.
 *
 * <p>A signature has one letter for the {@link Sort} of each input. So {@code "SI>S"} is a function
 * from a string and an int to a string, and {@code "SS"} is a test of two strings.
 */
public enum Builtin {
  TRUE(""),
  FALSE(""),
  EXACT_EQUAL("AA"),
  SAME_TYPE("AA"),
  IS_STRING("A"),
  IS_NUMERIC("A"),
  IS_DECIMAL("A"),
  IS_INTEGER("A"),
  IS_FLOAT("A"),
  NUMERIC_EQUAL("NN"),
  NUMERIC_NOT_EQUAL("NN"),
  NUMERIC_LESS("NN"),
  NUMERIC_LESS_EQUAL("NN"),
  NUMERIC_GREATER("NN"),
  NUMERIC_GREATER_EQUAL("NN"),
  NUMERIC_INTEGER_DIVIDE("NN>I"),
  MAX("NN>N"),
  TO_INTEGER("A>I"),
  TO_DECIMAL("A>F"),
  TO_STRING("A>S"),
  REGEX("SS"),
  STRING_COMPARE("SS>I"),
  STRING_CONCAT("SS>S"),
  STRING_JOIN("SSS>S"),
  STRING_LENGTH("S>I"),
  STRING_TO_UPPER("S>S"),
  STRING_TO_LOWER("S>S"),
  STRING_URI_ENCODE("S>S"),
  STRING_CONTAINS2("SS"),
  STRING_STARTS_WITH2("SS"),
  STRING_ENDS_WITH2("SS"),
  STRING_SUBSTRING2("SI>S"),
  STRING_SUBSTRING3("SII>S"),
  STRING_SUBSTRING_BEFORE2("SS>S"),
  STRING_SUBSTRING_AFTER2("SS>S"),
  STRING_MATCHES2("SS"),
  STRING_MATCHES3("SSS"),
  STRING_REPLACE3("SSS>S"),
  STRING_REPLACE4("SSSS>S"),

  /** The bucket of a key for a flag, by {@link coda.support.StableHash}. IRIS does not have it. */
  BUCKET("SA>I"),

  /** What the linker asks of a host's values. Programs cannot name these two. */
  FITS_INT("A"),
  FITS_FLOAT("A");

  /** What an input or a result may be. A signature writes each by its first letter. */
  public enum Sort {
    ANY,
    NUMBER,
    INT,
    FLOAT,
    STRING
  }

  /** What a test that holds evaluates to. One that does not has no value. */
  public static final Constant HOLDS = new Constant.Int(1);

  private final String signature;

  Builtin(String signature) {
    this.signature = signature;
  }

  /** Returns those that programs can name. */
  static List<Builtin> named() {
    return Arrays.stream(values())
        .filter(builtin -> builtin != FITS_INT && builtin != FITS_FLOAT)
        .toList();
  }

  /** Returns the number of inputs. */
  public int arity() {
    return signature.length() - (isTest() ? 0 : 2);
  }

  public Sort input(int index) {
    return sort(signature.charAt(index));
  }

  /** Returns the sort of a function's result, or nothing for a test. */
  public Optional<Sort> result() {
    return isTest()
        ? Optional.empty()
        : Optional.of(sort(signature.charAt(signature.length() - 1)));
  }

  public boolean isTest() {
    return signature.indexOf('>') < 0;
  }

  /** Tells whether its second input is a regular expression. */
  public boolean takesPattern() {
    return switch (this) {
      case REGEX, STRING_MATCHES2, STRING_MATCHES3, STRING_REPLACE3, STRING_REPLACE4 -> true;
      default -> false;
    };
  }

  private static Sort sort(int letter) {
    return Sort.values()["ANIFS".indexOf(letter)];
  }
}
