package coda.context.syntax;

import static java.util.stream.Collectors.joining;

import coda.context.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** A conjunction of literals: a rule's body, a query, a constraint, or a case's condition. */
public record Goal(List<Literal> literals, Span span) {
  /** Returns the goal with no literals, which always holds. */
  public static Goal always(Span span) {
    return new Goal(List.of(), span);
  }

  /** Returns the goal that an atom holds. */
  public static Goal of(Atom atom) {
    return new Goal(List.of(new Literal.Match(atom, false)), atom.span());
  }

  /** Returns the literals that are atoms, negated or not, with those inside aggregates. */
  public List<Literal.Match> matches() {
    List<Literal.Match> matches = new ArrayList<>();
    for (Literal literal : literals) {
      if (literal instanceof Literal.Match match) {
        matches.add(match);
      } else if (literal instanceof Literal.Aggregate aggregate) {
        matches.addAll(aggregate.body().matches());
      }
    }
    return matches;
  }

  /** Returns the {@link #matches} that are outside every aggregate. */
  public List<Literal.Match> ownMatches() {
    return literalsOf(Literal.Match.class);
  }

  /** Returns the outermost aggregates. */
  public List<Literal.Aggregate> aggregates() {
    return literalsOf(Literal.Aggregate.class);
  }

  private <T extends Literal> List<T> literalsOf(Class<T> kind) {
    return literals.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  /** Names the wildcards of positive atoms, so that an answer says which facts were used. */
  public Goal withNamedWildcards() {
    int[] count = {0};
    UnaryOperator<Term> name =
        leaf ->
            leaf instanceof Term.Wildcard
                ? new Term.Variable("_ " + count[0]++, false, leaf.span())
                : leaf;
    return new Goal(
        literals.stream().map(each -> each.negated() ? each : each.map(name)).toList(), span);
  }

  /** Returns the predicate of each atom, in order and with repeats. */
  public List<Predicate> predicates() {
    return matches().stream().map(match -> match.atom().predicate()).toList();
  }

  /** Returns the hidden atoms that its literals over time have become. */
  public List<Atom> timedAtoms() {
    return matches().stream()
        .map(Literal.Match::atom)
        .filter(atom -> atom.predicate().isHidden())
        .toList();
  }

  /** Returns each occurrence of a variable, from left to right. */
  public List<Term.Variable> variables() {
    return literals.stream().flatMap(literal -> literal.variables().stream()).toList();
  }

  /** Returns this goal with each of its {@linkplain Literal#leaves leaves} replaced. */
  public Goal map(UnaryOperator<Term> leaf) {
    return new Goal(literals.stream().map(literal -> literal.map(leaf)).toList(), span);
  }

  @Override
  public String toString() {
    return literals.isEmpty()
        ? "_"
        : literals.stream()
            .filter(literal -> !literal.isImplied() || literals.size() == 1)
            .map(Object::toString)
            .collect(joining(", "));
  }
}
