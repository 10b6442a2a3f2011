package coda.context.syntax;

import coda.context.Span;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.UnaryOperator;

/** An argument of an atom or a side of a comparison. {@code toString} gives it as written. */
public sealed interface Term {
  Span span();

  /** Returns the terms in this one that are not operations, from left to right. */
  default List<Term> leaves() {
    List<Term> leaves = new ArrayList<>(1);
    Deque<Term> pending = new ArrayDeque<>(List.of(this));
    while (!pending.isEmpty()) {
      Term term = pending.pop();
      if (term instanceof Operation operation) {
        pending.push(operation.right);
        pending.push(operation.left);
      } else {
        leaves.add(term);
      }
    }
    return leaves;
  }

  /** Returns this term with each of its {@link #leaves} replaced. */
  default Term map(UnaryOperator<Term> leaf) {
    return this instanceof Operation o
        ? new Operation(o.operator, o.left.map(leaf), o.right.map(leaf), o.span)
        : leaf.apply(this);
  }

  /**
   * {@code X} or {@code ?x}.
   *
   * @param name the name without the question mark
   * @param marked whether it has a question mark, which in Coda code binds it for the program
   */
  record Variable(String name, boolean marked, Span span) implements Term {
    @Override
    public String toString() {
      return marked ? "?" + name : name;
    }
  }

  /** {@code _}. */
  record Wildcard(Span span) implements Term {
    @Override
    public String toString() {
      return "_";
    }
  }

  /**
   * A constant.
   *
   * @param writtenAsFloat tells {@code 2.0} from {@code 2}, which matters only to column types
   */
  record Value(Constant constant, boolean writtenAsFloat, Span span) implements Term {
    public Value(Constant constant, Span span) {
      this(constant, constant instanceof Constant.Real, span);
    }

    @Override
    public String toString() {
      return constant + (writtenAsFloat && constant instanceof Constant.Int ? ".0" : "");
    }
  }

  /** {@code $x} or {@code $(e)}: the value that the program supplies as input {@code index}. */
  record Splice(int index, Span span) implements Term {
    @Override
    public String toString() {
      return span.text().replaceAll("\\s+", " ");
    }
  }

  /** Arithmetic. */
  record Operation(Operator operator, Term left, Term right, Span span) implements Term {
    @Override
    public String toString() {
      int level = operator.precedence;
      return operand(left, level) + " " + operator.symbol + " " + operand(right, level + 1);
    }

    private static String operand(Term term, int level) {
      boolean looser = term instanceof Operation inner && inner.operator.precedence < level;
      return looser ? "(" + term + ")" : term.toString();
    }
  }

  /** The operators of arithmetic. */
  enum Operator {
    ADD("+", 1),
    SUBTRACT("-", 1),
    MULTIPLY("*", 2),
    DIVIDE("/", 2),
    DIV("div", 2),
    MOD("mod", 2);

    final String symbol;
    final int precedence;

    Operator(String symbol, int precedence) {
      this.symbol = symbol;
      this.precedence = precedence;
    }
  }
}
