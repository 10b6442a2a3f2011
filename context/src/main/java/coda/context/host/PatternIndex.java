package coda.context.host;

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

/** Some patterns of facts, indexed by their constants so that a fact is matched against few. */
final class PatternIndex<T> {
  private record Owned<T>(Member member, T owner) {}

  /** The patterns of a predicate that have constants in the same columns. */
  private static final class Group<T> {
    final Map<List<Constant>, List<Owned<T>>> byConstants = new HashMap<>();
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

  void add(Member member, T owner) {
    groups
        .computeIfAbsent(member.predicate(), predicate -> new LinkedHashMap<>())
        .computeIfAbsent(fixedColumns(member), columns -> new Group<>())
        .byConstants
        .computeIfAbsent(fixedValues(member), constants -> new ArrayList<>(1))
        .add(new Owned<>(member, owner));
  }

  /** Returns the owners of the patterns that match a fact. */
  Set<T> matching(Fact fact) {
    Set<T> owners = new LinkedHashSet<>();
    anyMatching(
        fact,
        owner -> {
          owners.add(owner);
          return false;
        });
    return owners;
  }

  /** Tells whether a pattern that matches a fact has an owner that passes a test. */
  boolean anyMatching(Fact fact, java.util.function.Predicate<T> test) {
    for (Map.Entry<List<Integer>, Group<T>> group :
        groups.getOrDefault(fact.predicate(), Map.of()).entrySet()) {
      List<Constant> key = new ArrayList<>(group.getKey().size());
      group.getKey().forEach(column -> key.add(fact.values().get(column)));
      for (Owned<T> each : group.getValue().byConstants.getOrDefault(key, List.of())) {
        if (each.member.matches(fact) && test.test(each.owner)) {
          return true;
        }
      }
    }
    return false;
  }
}
