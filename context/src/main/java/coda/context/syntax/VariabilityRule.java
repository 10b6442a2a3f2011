package coda.context.syntax;

import java.util.ArrayList;
import java.util.List;

/**
 * A {@code volatile} or {@code oneof} clause as it is written. It declares one {@link Variability}
 * for each answer of its body, as {@code volatile motion(R) :- room(R).} does for each room. A
 * clause with no body declares just its pattern.
 *
 * @param pattern the head, with an open column in the place of each variable
 */
public record VariabilityRule(Variability pattern, List<Parameter> parameters, Goal body) {
  /** A variable of the head, with the number of its member and of its column. */
  public record Parameter(Term.Variable variable, int member, int column) {}

  public boolean hasBody() {
    return !body.literals().isEmpty();
  }

  /** Returns the names of the head's variables, each once. */
  public List<String> variables() {
    return parameters.stream().map(parameter -> parameter.variable.name()).distinct().toList();
  }

  public VariabilityRule withPattern(Variability other) {
    return new VariabilityRule(other, parameters, body);
  }

  /**
   * Returns the declaration for an answer, which has a value for each of the {@link #variables}.
   */
  public Variability instance(List<Constant> answer) {
    List<String> variables = variables();
    List<Variability.Member> members = new ArrayList<>(pattern.members());
    for (Parameter parameter : parameters) {
      Constant value = answer.get(variables.indexOf(parameter.variable.name()));
      members.set(
          parameter.member,
          members.get(parameter.member).with(parameter.column, new Variability.Fixed(value)));
    }
    return new Variability(pattern.count(), List.copyOf(members), pattern.span());
  }
}
