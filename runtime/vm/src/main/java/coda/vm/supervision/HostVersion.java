package coda.vm.supervision;

import coda.context.host.HostContext;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * How a host has moved away from its files. That is enough to build a snapshot of it, and to tell
 * later whether a verdict on that snapshot is stale.
 */
final class HostVersion {
  /** The facts that are stated and are not in the host's files, or the reverse. */
  private final Set<Fact> flipped = new HashSet<>();

  /** For each predicate, the epoch that began when its envelope last changed. */
  private final Map<Predicate, Long> lastChanged = new HashMap<>();

  private long epoch;

  void record(HostContext.Change change) {
    change.facts().stream().filter(fact -> !flipped.remove(fact)).forEach(flipped::add);
    if (!change.keepsEnvelope()) {
      epoch++;
      change.predicates().forEach(predicate -> lastChanged.put(predicate, epoch));
    }
  }

  List<Fact> flipped() {
    return List.copyOf(flipped);
  }

  /** Returns how often the envelope has changed. */
  long epoch() {
    return epoch;
  }

  /** Tells whether the envelope of some predicates is still as it was in an earlier epoch. */
  boolean isUnchangedSince(long earlier, Set<Predicate> predicates) {
    return predicates.stream().allMatch(each -> lastChanged.getOrDefault(each, 0L) <= earlier);
  }
}
