package coda.analysis.ground;

import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A hash index over some abstract facts of one predicate, which finds those that overlap a pattern.
 */
public final class AbstractFactIndex {
  /** The columns in which a fact has constants, and those of them in which a pattern has too. */
  private record Access(List<Integer> ground, List<Integer> key) {}

  private final Map<List<Integer>, List<AbstractFact>> byGroundColumns = new LinkedHashMap<>();
  private final Map<Access, Map<List<?>, List<AbstractFact>>> indexes = new HashMap<>();

  public AbstractFactIndex(List<AbstractFact> facts) {
    facts.forEach(
        fact ->
            byGroundColumns
                .computeIfAbsent(groundColumns(fact.values()), key -> new ArrayList<>())
                .add(fact));
  }

  public boolean contains(Fact fact) {
    return candidates(fact.values()).stream().anyMatch(candidate -> candidate.contains(fact));
  }

  /** Returns the facts that agree with a pattern wherever both have a constant. */
  public List<AbstractFact> candidates(List<?> pattern) {
    List<AbstractFact> found = new ArrayList<>();
    byGroundColumns.forEach(
        (ground, facts) -> {
          List<Integer> key =
              ground.stream().filter(column -> pattern.get(column) instanceof Constant).toList();
          found.addAll(
              indexes
                  .computeIfAbsent(
                      new Access(ground, key),
                      access ->
                          facts.stream()
                              .collect(Collectors.groupingBy(fact -> pick(key, fact.values()))))
                  .getOrDefault(pick(key, pattern), List.of()));
        });
    return found;
  }

  private static List<Integer> groundColumns(List<?> values) {
    return IntStream.range(0, values.size())
        .filter(column -> values.get(column) instanceof Constant)
        .boxed()
        .toList();
  }

  private static List<?> pick(List<Integer> columns, List<?> values) {
    return columns.stream().map(values::get).toList();
  }
}
