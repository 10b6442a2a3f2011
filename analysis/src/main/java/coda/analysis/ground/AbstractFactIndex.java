package coda.analysis.ground;

import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Some abstract facts of one predicate, indexed so that a fact is compared only with those of its
 * constants.
 */
public final class AbstractFactIndex {
  /** By the columns that hold constants, and then by those. */
  private final Map<List<Integer>, Map<List<?>, List<AbstractFact>>> facts = new HashMap<>();

  public AbstractFactIndex(List<AbstractFact> all) {
    for (AbstractFact abstractFact : all) {
      List<Integer> columns =
          IntStream.range(0, abstractFact.values().size())
              .filter(column -> abstractFact.values().get(column) instanceof Constant)
              .boxed()
              .toList();
      facts
          .computeIfAbsent(columns, c -> new HashMap<>())
          .computeIfAbsent(pick(columns, abstractFact.values()), key -> new ArrayList<>(1))
          .add(abstractFact);
    }
  }

  public boolean contains(Fact fact) {
    return facts.entrySet().stream()
        .flatMap(
            group ->
                group
                    .getValue()
                    .getOrDefault(pick(group.getKey(), fact.values()), List.of())
                    .stream())
        .anyMatch(abstractFact -> abstractFact.contains(fact));
  }

  private static List<?> pick(List<Integer> columns, List<?> values) {
    return columns.stream().map(values::get).toList();
  }
}
