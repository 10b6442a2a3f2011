package coda.vm;

import coda.context.Source;
import coda.context.engine.Database;
import coda.context.host.Query;
import coda.context.syntax.Constant;
import coda.context.syntax.PredicateScope;
import coda.context.time.Memory;
import coda.context.time.Question;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The answers to a goal, sorted. A value is a {@code Long}, a {@code Double} or a {@code String}. A
 * number from a column of floats, or computed from one, is a {@code Double} even if it is whole. A
 * number with more digits than those hold, from an IRIS or data file, is a {@code BigDecimal}. A
 * goal with no variables has one empty row, or none.
 */
public record Answers(List<String> variables, List<List<Object>> rows) {
  /** Answers a goal over a database, whose past some memories know. */
  static Answers of(
      String goal, PredicateScope scope, Database database, List<Memory> memories, long now) {
    Query query = Query.parse(new Source("<goal>", goal)).in(scope);
    try (Question question =
        new Question(query.goal(), database, predicate -> database, memories, now)) {
      return of(query, question.database());
    }
  }

  private static Answers of(Query query, Database database) {
    Set<String> floats = database.floats().variablesOf(query.goal());
    return new Answers(
        query.variables(),
        query.prepare(database).answers(List.of()).stream()
            .map(
                row ->
                    IntStream.range(0, row.size())
                        .mapToObj(
                            i -> toJava(row.get(i), floats.contains(query.variables().get(i))))
                        .toList())
            .toList());
  }

  private static Object toJava(Constant value, boolean isFloat) {
    return isFloat && value instanceof Constant.Int whole
        ? Double.valueOf((double) whole.value())
        : value.toJava();
  }

  /** Tells whether there is an answer. */
  public boolean holds() {
    return !rows.isEmpty();
  }
}
