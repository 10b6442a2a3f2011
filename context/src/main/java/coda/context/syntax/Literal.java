package coda.context.syntax;

import coda.context.Span;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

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

  /**
   * Folds the ways to match a goal into one value, as {@code S = sum W : { watts(R, _, W) }} does.
   *
   * <p>It is a binder. Its local variables and its wildcards are not among its {@link #leaves}, so
   * to the goal around it, it is an equation that needs its {@link #inputs}.
   *
   * @param result the left side, which is bound to the value or compared with it
   * @param term what each way contributes; for a count, that is 1
   * @param locals the variables that occur only in the term and the body
   * @param onFloats whether the term is known to be a float
   */
  record Aggregate(
      Term result,
      Aggregator function,
      Term term,
      Goal body,
      Set<String> locals,
      boolean onFloats,
      boolean negated,
      Span span)
      implements Literal {
    /** The variable to which {@link #ways} gives the value of the term. */
    public static final String VALUE = "the value";

    @Override
    public Aggregate opposite() {
      return new Aggregate(result, function, term, body, locals, onFloats, !negated, span);
    }

    @Override
    public List<Term> leaves() {
      return Stream.concat(result.leaves().stream(), freeLeaves()).toList();
    }

    private Stream<Term> freeLeaves() {
      return Stream.concat(
              term.leaves().stream(),
              body.literals().stream().flatMap(literal -> literal.leaves().stream()))
          .filter(this::isFree);
    }

    private boolean isFree(Term leaf) {
      return leaf instanceof Term.Variable variable
          ? !locals.contains(variable.name())
          : !(leaf instanceof Term.Wildcard);
    }

    @Override
    public Aggregate map(UnaryOperator<Term> leaf) {
      UnaryOperator<Term> free = each -> isFree(each) ? leaf.apply(each) : each;
      return new Aggregate(
          result.map(leaf),
          function,
          term.map(free),
          body.map(free),
          locals,
          onFloats,
          negated,
          span);
    }

    public Aggregate with(Term otherTerm, Goal otherBody) {
      return new Aggregate(result, function, otherTerm, otherBody, locals, onFloats, negated, span);
    }

    /** Returns the grouping variables and the splices, each once. Their values choose a group. */
    public List<Term> inputs() {
      Map<Object, Term> first = new LinkedHashMap<>();
      freeLeaves()
          .filter(leaf -> !(leaf instanceof Term.Value))
          .forEach(leaf -> first.putIfAbsent(identityOf(leaf), leaf));
      return List.copyOf(first.values());
    }

    private static Object identityOf(Term input) {
      return input instanceof Term.Splice splice ? splice.index() : ((Term.Variable) input).name();
    }

    /** Returns the names of the grouping variables. */
    public Set<String> groups() {
      return freeLeaves()
          .filter(Term.Variable.class::isInstance)
          .map(leaf -> ((Term.Variable) leaf).name())
          .collect(Collectors.toSet());
    }

    /** Returns this aggregate with other terms in the places of its {@link #inputs}. */
    public Aggregate withInputs(List<Term> replacements) {
      List<Object> inputs = inputs().stream().map(Aggregate::identityOf).toList();
      Aggregate replaced =
          map(
              leaf -> {
                int index =
                    (leaf instanceof Term.Variable || leaf instanceof Term.Splice)
                        ? inputs.indexOf(identityOf(leaf))
                        : -1;
                return index < 0 ? leaf : replacements.get(index);
              });
      return with(replaced.term, replaced.body);
    }

    /**
     * Returns a goal with one answer for each way to match. It is the body with its wildcards
     * named, and last an equation for {@link #VALUE}.
     */
    public Goal ways() {
      List<Literal> literals = new ArrayList<>(body.withNamedWildcards().literals());
      literals.add(
          new Compare(Comparison.EQUAL, new Term.Variable(VALUE, false, term.span()), term, false));
      return new Goal(literals, body.span());
    }

    /** Returns the right side as it is written. */
    public String expression() {
      String operand =
          function == Aggregator.COUNT ? "" : term.isLeaf() ? " " + term : " (" + term + ")";
      return function + operand + " : { " + body + " }";
    }

    @Override
    public String toString() {
      return (negated ? "not " : "") + result + " = " + expression();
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
