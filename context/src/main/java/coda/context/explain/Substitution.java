package coda.context.explain;

import coda.context.syntax.Constant;
import coda.context.syntax.Literal;
import coda.context.syntax.Term;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Values for variables. */
record Substitution(Map<String, Constant> values) {
  static Substitution of(List<String> variables, List<Constant> answer) {
    Map<String, Constant> values = new HashMap<>();
    for (int i = 0; i < variables.size(); i++) {
      values.put(variables.get(i), answer.get(i));
    }
    return new Substitution(values);
  }

  Term apply(Term leaf) {
    Constant value = leaf instanceof Term.Variable variable ? values.get(variable.name()) : null;
    return value == null ? leaf : new Term.Value(value, leaf.span());
  }

  List<Literal> apply(List<Literal> literals) {
    return literals.stream().map(literal -> literal.map(this::apply)).toList();
  }
}
