package coda.analysis.ground;

import coda.analysis.logic.TruthBounds;
import coda.context.syntax.Constant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The abstract facts of one predicate that can hold, each with the condition under which it does.
 */
final class GroundTable {
  /**
   * An abstract fact. Its truth is replaced only by {@link TruthBounds#TRUE}, when a recursion
   * finds that it always holds.
   */
  static final class Row {
    final List<Object> values;
    TruthBounds truth;

    Row(List<Object> values, TruthBounds truth) {
      this.values = values;
      this.truth = truth;
    }
  }

  /** The rows by their constants in some columns, and apart from them those with a region there. */
  private static final class Index {
    final Map<List<Object>, List<Row>> byKey = new HashMap<>();
    final List<Row> loose = new ArrayList<>();
    int indexed;
  }

  final List<Row> rows = new ArrayList<>();
  private final Map<List<Integer>, Index> indexes = new HashMap<>();

  /** Returns at least the rows that can have some constants in some columns. */
  List<Row> candidates(List<Integer> columns, List<Object> key) {
    Index index = indexes.computeIfAbsent(columns, c -> new Index());
    for (; index.indexed < rows.size(); index.indexed++) {
      Row row = rows.get(index.indexed);
      List<Object> own = columns.stream().map(row.values::get).map(Quantity::pieceOf).toList();
      (own.stream().allMatch(Constant.class::isInstance)
              ? index.byKey.computeIfAbsent(own, k -> new ArrayList<>(1))
              : index.loose)
          .add(row);
    }
    List<Row> exact = index.byKey.getOrDefault(key, List.of());
    return index.loose.isEmpty()
        ? exact
        : Stream.concat(exact.stream(), index.loose.stream()).toList();
  }
}
