package coda.lang.syntax;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The binary operators, from the loosest to the tightest. */
public enum Operator {
  PIPE("|>", 1),
  OR("||", 2),
  AND("&&", 3),
  EQUAL("=", 4),
  NOT_EQUAL("<>", 4),
  LESS("<", 4),
  AT_MOST("<=", 4),
  GREATER(">", 4),
  AT_LEAST(">=", 4),
  CONS("::", 5),
  JOIN_LISTS("@", 5),
  JOIN_STRINGS("^", 5),
  JOIN_VARIATIONS("++", 5),
  ADD("+", 6),
  SUBTRACT("-", 6),
  MULTIPLY("*", 7),
  DIVIDE("/", 7),
  MOD("mod", 7);

  private static final Map<String, Operator> BY_SYMBOL = new HashMap<>();

  static {
    for (Operator operator : values()) {
      BY_SYMBOL.put(operator.symbol, operator);
    }
  }

  public final String symbol;
  final int precedence;

  Operator(String symbol, int precedence) {
    this.symbol = symbol;
    this.precedence = precedence;
  }

  static @Nullable Operator ofSymbol(String symbol) {
    return BY_SYMBOL.get(symbol);
  }

  boolean isRightAssociative() {
    return this == OR || this == AND || precedence == CONS.precedence;
  }
}
