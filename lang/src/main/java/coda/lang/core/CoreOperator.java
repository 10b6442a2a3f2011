package coda.lang.core;

/**
 * The strict operations. Each evaluates all its operands from left to right, and calls no code of
 * the app. An operation takes two operands unless its comment says otherwise.
 */
public enum CoreOperator {
  ADD("+"),
  SUBTRACT("-"),
  MULTIPLY("*"),
  DIVIDE("/"),
  MOD("mod"),
  /** Takes one int or float. */
  NEGATE("negate"),
  EQUAL("="),
  NOT_EQUAL("<>"),
  LESS("<"),
  AT_MOST("<="),
  GREATER(">"),
  AT_LEAST(">="),
  /** Takes any number of items. With none, it gives unit. */
  TUPLE("tuple"),
  /** Takes any number of items. */
  LIST("list"),
  CONS("::"),
  APPEND_LISTS("@"),
  APPEND_STRINGS("^"),
  APPEND_VARIATIONS("++"),
  /** Takes any number of values and joins them, showing those that are not strings. */
  INTERPOLATE("interpolate"),
  /** The difference of two pointcuts. */
  EXCEPT("except"),
  /** Takes one fact, and adds it to the app's context. */
  TELL("tell"),
  /** Takes one fact, and removes it from the app's context. */
  RETRACT("retract");

  private final String symbol;

  CoreOperator(String symbol) {
    this.symbol = symbol;
  }

  /** Returns how messages and printed core write this operator. */
  public String symbol() {
    return symbol;
  }
}
