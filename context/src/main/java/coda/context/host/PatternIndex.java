package coda.context.host;

import static java.util.Objects.requireNonNull;

import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.context.syntax.Variability;
import coda.context.syntax.Variability.Member;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A map from patterns of facts to values, looked up by fact. Patterns are grouped by which of their
 * columns are constants, and hashed on those constants. A lookup costs one probe for each group
 * (tuple space search).
 */
final class PatternIndex<T> {
  private record Binding<T>(Member member, T value) {}

  /** The patterns of a predicate that have constants in the same columns. */
  private static final class Group<T> {
    final Map<List<Constant>, List<Binding<T>>> byConstants = new HashMap<>();
  }

  private final Map<Predicate, Map<List<Integer>, Group<T>>> groups = new HashMap<>();

  static List<Integer> fixedColumns(Member member) {
    return IntStream.range(0, member.slots().size())
        .filter(column -> member.slots().get(column) instanceof Variability.Fixed)
        .boxed()
        .toList();
  }

  static List<Constant> fixedValues(Member member) {
    return member.slots().stream()
        .filter(Variability.Fixed.class::isInstance)
        .map(slot -> ((Variability.Fixed) slot).value())
        .toList();
  }

  void add(Member member, T value) {
    groups
        .computeIfAbsent(member.predicate(), predicate -> new LinkedHashMap<>())
        .computeIfAbsent(fixedColumns(member), columns -> new Group<>())
        .byConstants
        .computeIfAbsent(fixedValues(member), constants -> new ArrayList<>(1))
        .add(new Binding<>(member, value));
  }

  /** Takes back an {@link #add}. */
  void remove(Member member, T value) {
    Group<T> group =
        requireNonNull(requireNonNull(groups.get(member.predicate())).get(fixedColumns(member)));
    group.byConstants.computeIfPresent(
        fixedValues(member),
        (constants, bindings) -> {
          bindings.remove(new Binding<>(member, value));
          return bindings.isEmpty() ? null : bindings;
        });
  }

  /** Returns the values of the patterns that match a fact. */
  Set<T> matching(Fact fact) {
    Set<T> values = new LinkedHashSet<>();
    anyMatching(
        fact,
        value -> {
          values.add(value);
          return false;
        });
    return values;
  }

  /** Tells whether a pattern that matches a fact has a value that passes a test. */
  boolean anyMatching(Fact fact, java.util.function.Predicate<T> test) {
    for (Map.Entry<List<Integer>, Group<T>> group :
        groups.getOrDefault(fact.predicate(), Map.of()).entrySet()) {
      List<Constant> key = new ArrayList<>(group.getKey().size());
      group.getKey().forEach(column -> key.add(fact.values().get(column)));
      for (Binding<T> each : group.getValue().byConstants.getOrDefault(key, List.of())) {
        if (each.member.matches(fact) && test.test(each.value)) {
          return true;
        }
      }
    }
    return false;
  }
}
