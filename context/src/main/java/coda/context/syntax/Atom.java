package coda.context.syntax;

import coda.context.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A predicate applied to terms, none of which is an operation. */
public record Atom(Predicate predicate, List<Term> arguments, Span span) {
  public Atom(String name, List<Term> arguments, Span span) {
    this(new Predicate(name, arguments.size()), arguments, span);
  }

  /** Returns the atom that states a fact. */
  public static Atom of(Fact fact, Span span) {
    List<Term> values = fact.values().stream().<Term>map(v -> new Term.Value(v, span)).toList();
    return new Atom(fact.predicate(), values, span);
  }

  /** Returns the atom with a different variable in each column. */
  public static Atom any(Predicate predicate, Span span) {
    List<Term> columns =
        IntStream.range(0, predicate.arity())
            .<Term>mapToObj(i -> new Term.Variable("C" + i, false, span))
            .toList();
    return new Atom(predicate, columns, span);
  }

  public boolean isGround() {
    for (Term argument : arguments) {
      if (!(argument instanceof Term.Value)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the fact that a {@linkplain #isGround ground} atom states. */
  public Fact toFact() {
    Constant[] values = new Constant[arguments.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = ((Term.Value) arguments.get(i)).constant();
    }
    return new Fact(predicate, List.of(values));
  }

  /** Returns the constant of each column, or null where there is none. */
  public List<@Nullable Constant> constants() {
    List<@Nullable Constant> values = new ArrayList<>();
    arguments.forEach(
        term -> values.add(term instanceof Term.Value value ? value.constant() : null));
    return values;
  }

  /** Returns this atom or, if it stands for a literal over time, the atom of that literal. */
  public Atom written() {
    Temporal temporal = predicate.temporal();
    if (temporal == null) {
      return this;
    }
    AtomPattern pattern = temporal.atom();
    return pattern.atom(
        temporal.role() == Temporal.Role.WATCHED ? pattern.terms(span) : arguments, span);
  }

  public Atom map(UnaryOperator<Term> argument) {
    return new Atom(predicate, arguments.stream().map(argument).toList(), span);
  }

  @Override
  public String toString() {
    return predicate.applied(arguments);
  }
}
