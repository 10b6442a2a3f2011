package coda.context.explain;

import coda.context.engine.Accumulator;
import coda.context.engine.Database;
import coda.context.syntax.Aggregator;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What an aggregate has counted.
 *
 * @param value null if it has none
 * @param shown the first few ways to match; for a least or a greatest, that one comes first
 * @param size how many ways there are in all
 */
public record Breakdown(
    Literal.Aggregate aggregate, @Nullable Constant value, List<Way> shown, int size) {
  private static final int WAYS_SHOWN = 20;

  /** An instance of the body, and the value of the term there. */
  public record Way(Goal instance, Constant value) {}

  /** Takes an aggregate whose inputs have been replaced by their values. */
  static Breakdown of(Database database, Literal.Aggregate aggregate) {
    Goal ways = aggregate.ways();
    List<String> variables = new ArrayList<>(BoundVariables.boundVariables(ways));
    variables.remove(Literal.Aggregate.VALUE);
    int valueAt = aggregate.function().selects() ? 0 : variables.size();
    variables.add(valueAt, Literal.Aggregate.VALUE);
    List<List<Constant>> answers = database.prepare(ways, variables).answers(List.of());

    Accumulator accumulator =
        new Accumulator(
            database.marked(new Goal(List.of(aggregate), ways.span())).aggregates().get(0));
    answers.forEach(answer -> accumulator.add(answer.get(valueAt)));
    Goal body = aggregate.body().withNamedWildcards();
    List<Way> shown = new ArrayList<>();
    for (int i = 0; i < Math.min(answers.size(), WAYS_SHOWN); i++) {
      List<Constant> answer =
          answers.get(aggregate.function() == Aggregator.MAX ? answers.size() - 1 - i : i);
      shown.add(new Way(body.map(Substitution.of(variables, answer)::apply), answer.get(valueAt)));
    }
    return new Breakdown(aggregate, accumulator.value(), shown, answers.size());
  }

  /** Returns, for example, "over 2 matches". */
  String extent() {
    return size == 0
        ? "nothing matches"
        : size == 1 ? "over 1 match" : String.format(Locale.ROOT, "over %,d matches", size);
  }
}
