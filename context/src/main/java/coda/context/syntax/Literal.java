package coda.context.syntax;

import coda.context.Span;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * One condition of a rule's body or of a goal. It is an atom, such as {@code not busy(X)}, or a
 * comparison, such as {@code X < 3}. {@code toString} gives it as written.
 *
 * <p>The {@linkplain coda.context.syntax package's documentation} lists what a new kind of literal
 * needs.
 */
public sealed interface Literal {
  Span span();

  boolean negated();

  /** Returns the literal that holds exactly when this one does not. */
  Literal opposite();

  /** Returns the variables, wildcards, constants and splices, from left to right. */
  List<Term> leaves();

  /** Returns this literal with each of its {@link #leaves} replaced. */
  Literal map(UnaryOperator<Term> leaf);

  /** Returns each occurrence of a variable, from left to right. */
  default List<Term.Variable> variables() {
    List<Term.Variable> variables = new ArrayList<>();
    for (Term leaf : leaves()) {
      if (leaf instanceof Term.Variable variable) {
        variables.add(variable);
      }
    }
    return variables;
  }

  /** Tells whether the parser added this, as the second half of a {@code not A for d}. */
  default boolean isImplied() {
    Temporal temporal = this instanceof Match match ? match.atom().predicate().temporal() : null;
    return temporal != null && temporal.role() == Temporal.Role.WATCHED;
  }

  default boolean sharesVariableWith(Literal other) {
    return variables().stream()
        .anyMatch(x -> other.variables().stream().anyMatch(y -> x.name().equals(y.name())));
  }

  /** Holds if a fact matches the atom or, when negated, if none does. */
  record Match(Atom atom, boolean negated) implements Literal {
    @Override
    public Span span() {
      return atom.span();
    }

    @Override
    public Match opposite() {
      return new Match(atom, !negated);
    }

    @Override
    public List<Term> leaves() {
      return atom.arguments();
    }

    @Override
    public Match map(UnaryOperator<Term> leaf) {
      return new Match(atom.map(leaf), negated);
    }

    @Override
    public String toString() {
      Temporal temporal = atom.predicate().temporal();
      return temporal == null
          ? (negated ? "not " : "") + atom
          : temporal.applied(atom.arguments(), negated);
    }
  }

  /** Compares two terms. An {@code =} binds a side that is a variable with no value yet. */
  record Compare(Comparison comparison, Term left, Term right, boolean negated) implements Literal {
    @Override
    public Span span() {
      Span a = left.span();
      Span b = right.span();
      return new Span(a.source(), Math.min(a.start(), b.start()), Math.max(a.end(), b.end()));
    }

    @Override
    public Compare opposite() {
      return new Compare(comparison, left, right, !negated);
    }

    @Override
    public List<Term> leaves() {
      List<Term> leaves = new ArrayList<>(left.leaves());
      leaves.addAll(right.leaves());
      // An equation that was turned round keeps the order in which it was written.
      leaves.sort(Comparator.comparingInt(leaf -> leaf.span().start()));
      return leaves;
    }

    @Override
    public Compare map(UnaryOperator<Term> leaf) {
      return new Compare(comparison, left.map(leaf), right.map(leaf), negated);
    }

    /** Tells whether a side has arithmetic or a built-in, and so may have no value. */
    public boolean computes() {
      return !left.isLeaf() || !right.isLeaf();
    }

    @Override
    public String toString() {
      String not = negated ? "not " : "";
      if (left instanceof Term.Call call) {
        List<Term> arguments = new ArrayList<>(call.inputs());
        call.builtin().result().ifPresent(sort -> arguments.add(right));
        return not + new Atom(call.name(), arguments, call.span());
      }
      return not + left + " " + comparison.symbol + " " + right;
    }
  }

  /** The ways to compare. */
  enum Comparison {
    EQUAL("="),
    NOT_EQUAL("!="),
    LESS("<"),
    AT_MOST("<="),
    GREATER(">"),
    AT_LEAST(">=");

    final String symbol;

    Comparison(String symbol) {
      this.symbol = symbol;
    }

    /** Tells whether this compares by order, and not just for equality. */
    public boolean orders() {
      return this != EQUAL && this != NOT_EQUAL;
    }

    public String symbol() {
      return symbol;
    }

    /** Tells whether this holds, given the result of a {@code compareTo}. */
    public boolean accepts(int order) {
      return switch (this) {
        case EQUAL -> order == 0;
        case NOT_EQUAL -> order != 0;
        case LESS -> order < 0;
        case AT_MOST -> order <= 0;
        case GREATER -> order > 0;
        case AT_LEAST -> order >= 0;
      };
    }
  }
}
