package coda.vm;

import coda.context.DiagnosticException;
import coda.context.engine.Database;
import coda.context.host.Query;
import coda.context.syntax.Constant;
import coda.vm.binding.PlainReader;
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
  static Answers of(Query query, Database database) {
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

  /**
   * Returns each row as a record. A component takes the variable of its name, ignoring case and
   * underscores. If the components are as many as the variables, and no name is out of place, they
   * go by position. With one variable, the class may also be that of its value.
   *
   * @throws DiagnosticException if the class or a value does not fit
   */
  public <T> List<T> as(Class<T> type) {
    return PlainReader.rows(variables, rows, type);
  }

  /** Tells whether there is an answer. */
  public boolean holds() {
    return !rows.isEmpty();
  }
}
