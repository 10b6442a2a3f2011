package coda.context.host;

import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.context.syntax.Variability.Member;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Some patterns of facts, indexed so that matching a fact does not take a look at each. */
final class Members<T> {
  private final Map<Fact, List<T>> ground = new HashMap<>();
  private final Map<Predicate, List<Map.Entry<Member, T>>> patterns = new HashMap<>();

  void add(Member member, T owner) {
    if (member.isGround()) {
      ground.computeIfAbsent(member.first().orElseThrow(), fact -> new ArrayList<>()).add(owner);
    } else {
      patterns
          .computeIfAbsent(member.predicate(), p -> new ArrayList<>())
          .add(Map.entry(member, owner));
    }
  }

  /** Returns the owners of the patterns that match a fact. */
  Set<T> matching(Fact fact) {
    Set<T> owners = new LinkedHashSet<>(ground.getOrDefault(fact, List.of()));
    for (Map.Entry<Member, T> pattern : patterns.getOrDefault(fact.predicate(), List.of())) {
      if (pattern.getKey().matches(fact)) {
        owners.add(pattern.getValue());
      }
    }
    return owners;
  }
}
