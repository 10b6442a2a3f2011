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

  /** Returns the variables, wildcards, constants and splices in this term, from left to right. */
  default List<Term> leaves() {
    List<Term> leaves = new ArrayList<>(1);
    Deque<Term> pending = new ArrayDeque<>(List.of(this));
    while (!pending.isEmpty()) {
      Term term = pending.pop();
      if (term instanceof Operation operation) {
        pending.push(operation.right);
        pending.push(operation.left);
      } else if (term instanceof Call call) {
        leaves.addAll(call.inputs);
      } else {
        leaves.add(term);
      }
    }
    return leaves;
  }

  /** Returns this term with each of its {@link #leaves} replaced. */
  default Term map(UnaryOperator<Term> leaf) {
    if (this instanceof Call call) {
      return new Call(
          call.name, call.builtin, call.exact, call.inputs.stream().map(leaf).toList(), call.span);
    }
    return this instanceof Operation o
        ? o.with(o.operator, o.left.map(leaf), o.right.map(leaf))
        : leaf.apply(this);
  }

  default boolean isLeaf() {
    return !(this instanceof Operation || this instanceof Call);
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
   * @param writtenAsFloat tells {@code 2.0} from {@code 2}, which matters only to types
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
  record Splice(int index, boolean isFloat, Span span) implements Term {
    /** Makes a splice whose type is not known yet, or does not matter. */
    public Splice(int index, Span span) {
      this(index, false, span);
    }

    @Override
    public String toString() {
      return span.text().replaceAll("\\s+", " ");
    }
  }

  /**
   * A named built-in on some leaves. It stands on the left of an {@code =}, with its result or
   * {@link Builtin#HOLDS} on the right.
   *
   * @param exact whether its result may be a number of any size, as in IRIS
   */
  record Call(String name, Builtin builtin, boolean exact, List<Term> inputs, Span span)
      implements Term {}

  /**
   * Arithmetic.
   *
   * @param exact whether it computes as IRIS does, on decimals of any size
   * @param onFloats whether an operand is known to be a float, so that whole numbers do not
   *     overflow where ints do
   */
  record Operation(
      Operator operator, boolean exact, boolean onFloats, Term left, Term right, Span span)
      implements Term {
    public Operation(Operator operator, boolean exact, Term left, Term right, Span span) {
      this(operator, exact, false, left, right, span);
    }

    Operation with(Operator other, Term a, Term b) {
      return new Operation(other, exact, onFloats, a, b, span);
    }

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
