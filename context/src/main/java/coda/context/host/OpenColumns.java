package coda.context.host;

import coda.context.engine.Database;
import coda.context.syntax.Clauses;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import coda.context.syntax.Variability;
import coda.context.syntax.Variability.Member;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/**
 * Infers whether a {@code _} of the envelope stands for numbers or for strings. It goes by the
 * values that the host states in that column or, if there are none, by those that its rules compare
 * it with.
 *
 * <p>Given {@code volatile temp(_)}, the tests {@code T < 18} and {@code T >= 18} cover every
 * reading only if {@code T} is a number. A value of the other kind is outside the envelope.
 */
record OpenColumns(Clauses clauses, Database database) {
  /** Narrows the open columns of a clause as it is written. */
  Variability narrow(Variability declared) {
    return narrowByFacts(
        narrow(declared, (member, column) -> comparedWith(member.predicate(), column)));
  }

  /**
   * Narrows the open columns in which the host states values, and leaves the others as they are.
   */
  Variability narrowByFacts(Variability declared) {
    return narrow(
        declared,
        (member, column) ->
            database.statedFacts(member.predicate(), member.constants()).stream()
                .map(fact -> fact.values().get(column))
                .toList());
  }

  private static Variability narrow(
      Variability declared, BiFunction<Member, Integer, List<Constant>> evidence) {
    return new Variability(
        declared.count(),
        declared.members().stream().map(member -> narrow(member, evidence)).toList(),
        declared.span());
  }

  private static Member narrow(
      Member member, BiFunction<Member, Integer, List<Constant>> evidence) {
    Member narrowed = member;
    for (int i = 0; i < member.slots().size(); i++) {
      if (member.slots().get(i) instanceof Variability.Open) {
        List<Constant> values = evidence.apply(member, i);
        boolean strings = values.stream().anyMatch(Constant.Text.class::isInstance);
        boolean numbers = values.stream().anyMatch(value -> !(value instanceof Constant.Text));
        narrowed =
            values.isEmpty() ? narrowed : narrowed.with(i, new Variability.Open(numbers, strings));
      }
    }
    return narrowed;
  }

  private static Stream<Goal> withInnerGoals(Goal goal) {
    return Stream.concat(
        Stream.of(goal), goal.aggregates().stream().flatMap(each -> withInnerGoals(each.body())));
  }

  private List<Constant> comparedWith(Predicate predicate, int column) {
    List<Constant> constants = new ArrayList<>();
    for (Goal body :
        Stream.of(
                clauses.rules().stream().map(Rule::body),
                clauses.constraints().stream(),
                clauses.nevers().stream())
            .flatMap(goals -> goals)
            .flatMap(OpenColumns::withInnerGoals)
            .toList()) {
      for (Literal.Match match : body.matches()) {
        if (match.atom().predicate().equals(predicate)
            && match.atom().arguments().get(column) instanceof Term.Variable variable) {
          body.literals().stream()
              .filter(
                  literal ->
                      literal instanceof Literal.Compare c
                          && !c.computes()
                          && c.comparison().orders()
                          && c.variables().stream().anyMatch(v -> v.name().equals(variable.name())))
              .flatMap(literal -> literal.leaves().stream())
              .filter(Term.Value.class::isInstance)
              .forEach(leaf -> constants.add(((Term.Value) leaf).constant()));
        }
      }
    }
    return constants;
  }
}
