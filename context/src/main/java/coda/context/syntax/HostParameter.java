package coda.context.syntax;

import coda.context.Span;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The lowering of a parameter that a host supplies. Its cases become the rules of one predicate,
 * and an app's declaration becomes an outermost {@code dlet} that reads it:
 *
 * <pre>
 * dlet ~locale = "en".                     ~locale(1, "en").
 * dlet ~locale = "fr" when country(fr).    ~locale(0, "fr") :- country(fr).
 *
 * system ~locale : string.                 dlet ~locale = value when ~locale(?rank, ?value)
 * </pre>
 *
 * <p>The <em>rank</em> of a case is the number of cases after it. A dispatch takes the least
 * answer, which is so the least value of the last case that holds. No user can write the predicate,
 * and an atom of it is printed as {@code ~locale = fr}.
 */
public final class HostParameter {
  /** The column of the value. The rank comes before it. */
  public static final int VALUE_COLUMN = 1;

  /** The variable to which {@link #goalOf} gives the value. */
  public static final String VALUE = "value";

  private HostParameter() {}

  /** Returns the predicate of a parameter, whose name includes the {@code ~}. */
  static Predicate predicate(String name) {
    return new Predicate(name, 2);
  }

  /** Returns the head of a case. */
  static Atom head(Predicate parameter, int rank, Term value, Span span) {
    return new Atom(parameter, List.of(new Term.Value(new Constant.Int(rank), span), value), span);
  }

  /**
   * Gives the cases among a host's rules their ranks, which are known once all its files are read.
   */
  public static void rank(List<Rule> rules) {
    Map<Predicate, Integer> seen = new HashMap<>();
    for (int i = rules.size() - 1; i >= 0; i--) {
      Rule rule = rules.get(i);
      Predicate parameter = rule.head().predicate();
      if (parameter.isParameter()) {
        int rank = seen.merge(parameter, 1, Integer::sum) - 1;
        rules.set(
            i, new Rule(head(parameter, rank, valueOf(rule), rule.head().span()), rule.body()));
      }
    }
  }

  /** Returns the constant or the variable that a case gives. */
  public static Term valueOf(Rule hostCase) {
    return hostCase.head().arguments().get(VALUE_COLUMN);
  }

  /** Tells whether a fact of a parameter comes from a rule. */
  public static boolean gives(Rule rule, Fact fact) {
    return rule.head().predicate().equals(fact.predicate())
        && fact.values().get(0).equals(rule.head().constants().get(0));
  }

  /** Returns the goal by which an app reads a parameter that it declares. */
  public static Goal goalOf(PredicateDeclaration declaration) {
    Span span = declaration.span();
    return Goal.of(
        new Atom(
            declaration.predicate(),
            List.of(new Term.Variable("rank", true, span), new Term.Variable(VALUE, true, span)),
            span));
  }

  /** Tells whether a goal stands for the host's cases of a parameter. */
  public static boolean isReadBy(Goal goal) {
    return goal.predicates().stream().anyMatch(Predicate::isParameter);
  }
}
