package coda.vm;

import coda.context.Source;
import coda.context.engine.Database;
import coda.context.host.Query;
import coda.context.syntax.Constant;
import java.util.List;

/**
 * The answers to a goal, sorted. A value is a {@code Long}, a {@code Double} or a {@code String},
 * and a whole number that fits is always a {@code Long}. A number with more digits than those hold,
 * from an IRIS or data file, is a {@code BigDecimal}. A goal with no variables has one empty row,
 * or none.
 */
public record Answers(List<String> variables, List<List<Object>> rows) {
  static Answers of(String goal, Database database) {
    Query query = Query.parse(new Source("<goal>", goal));
    List<List<Constant>> rows = query.prepare(database).answers(List.of());
    return new Answers(
        query.variables(),
        rows.stream().map(row -> row.stream().map(Constant::toJava).toList()).toList());
  }

  /** Tells whether there is an answer. */
  public boolean holds() {
    return !rows.isEmpty();
  }
}
