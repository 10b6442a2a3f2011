package coda.analysis.linear;

import coda.analysis.logic.Formula;
import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Unknowns that comparisons tie together, such as the readings of one room. No comparison spans two
 * clusters, so each is worked on alone.
 */
final class Cluster {
  /** An unknown that is in more comparisons than this is not used to chain them. */
  private static final int MAX_CHAINED = 12;

  final Set<Unknown> inputs;

  /** The partitions by thresholds, grouped by their inputs. */
  private final Map<Set<Unknown>, List<Partition>> comparisons = new LinkedHashMap<>();

  /** The keys of {@link #comparisons} that each unknown is in. */
  private final Map<Unknown, List<Set<Unknown>>> uses = new LinkedHashMap<>();

  /** The same keys, each under only the least used of its unknowns. */
  private final Map<Unknown, List<Set<Unknown>>> filed = new HashMap<>();

  private final Map<Unknown, Partition> regions;

  private Cluster(
      Set<Unknown> inputs, Collection<Partition> thresholds, Map<Unknown, Partition> regions) {
    this.inputs = inputs;
    this.regions = regions;
    thresholds.forEach(each -> add(comparisons, each.inputs(), each));
    comparisons.keySet().forEach(scope -> scope.forEach(input -> add(uses, input, scope)));
    Comparator<Unknown> byUse = Comparator.comparingInt(input -> get(uses, input).size());
    comparisons
        .keySet()
        .forEach(scope -> add(filed, scope.stream().min(byUse).orElseThrow(), scope));
  }

  /** Returns the connected components of some partitions by thresholds. */
  static List<Cluster> of(List<Partition> thresholds, Map<Unknown, Partition> regions) {
    Map<Unknown, List<Partition>> byInput = new LinkedHashMap<>();
    thresholds.forEach(each -> each.inputs().forEach(input -> add(byInput, input, each)));
    List<Cluster> clusters = new ArrayList<>();
    Set<Unknown> done = new HashSet<>();
    for (Unknown first : byInput.keySet()) {
      if (!done.contains(first)) {
        Set<Unknown> inputs =
            new TreeSet<>(
                GraphAlgorithms.reachable(
                    List.of(first),
                    (Unknown input) ->
                        get(byInput, input).stream()
                            .flatMap(each -> each.inputs().stream())
                            .toList()));
        done.addAll(inputs);
        clusters.add(
            new Cluster(
                inputs,
                inputs.stream().flatMap(input -> get(byInput, input).stream()).distinct().toList(),
                regions));
      }
    }
    return clusters;
  }

  /** Returns the inputs of each comparison. */
  Set<Set<Unknown>> scopes() {
    return comparisons.keySet();
  }

  /**
   * Returns the inputs of each two comparisons that share one. Those are what {@code a < b} and
   * {@code b < c} need, to give {@code a < c}.
   */
  Set<Set<Unknown>> chains() {
    Set<Set<Unknown>> chains = new LinkedHashSet<>();
    for (List<Set<Unknown>> sharing : uses.values()) {
      for (int i = 0; i < sharing.size() && sharing.size() <= MAX_CHAINED; i++) {
        for (Set<Unknown> other : sharing.subList(0, i)) {
          chains.add(
              new TreeSet<>(Stream.concat(other.stream(), sharing.get(i).stream()).toList()));
        }
      }
    }
    return chains;
  }

  /** Returns the guards of the partitions by thresholds that an unknown is an input of. */
  List<Formula> guardsOn(Unknown input) {
    return get(uses, input).stream()
        .flatMap(key -> get(comparisons, key).stream())
        .flatMap(each -> each.guards().stream())
        .toList();
  }

  /** Returns the partitions by thresholds that have no inputs but some. */
  List<Partition> thresholdsWithin(Set<Unknown> scope) {
    return scope.stream()
        .flatMap(input -> get(filed, input).stream())
        .filter(scope::containsAll)
        .flatMap(key -> get(comparisons, key).stream())
        .toList();
  }

  /** Returns those, and then the partitions of the same inputs into regions. */
  List<Partition> partitionsWithin(Set<Unknown> scope) {
    return Stream.concat(
            thresholdsWithin(scope).stream(),
            scope.stream().flatMap(input -> Stream.ofNullable(regions.get(input))))
        .toList();
  }

  private static <K, V> void add(Map<K, List<V>> index, K key, V value) {
    index.computeIfAbsent(key, absent -> new ArrayList<>()).add(value);
  }

  private static <K, V> List<V> get(Map<K, List<V>> index, K key) {
    return index.getOrDefault(key, List.of());
  }
}
