package coda.analysis;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The contexts that an app can reach on a host, and the updates between them. A node's id is its
 * position, and node 0 is the initial context.
 */
public record EvolutionGraph(List<Node> nodes, List<Edge> edges) {
  /**
   * A context, or the one node that stands for failure. In a fact, {@code ?} is a computed value,
   * and {@code maybe} marks one that a computed {@code retract} may have removed.
   */
  public record Node(int id, List<String> facts, boolean failure) {}

  /** An update that changes the context, or a failure. */
  public record Edge(int from, int to, String action) {}

  public EvolutionGraph {
    nodes = List.copyOf(nodes);
    edges = List.copyOf(edges);
  }

  /** Returns the names of the predicates in which some contexts differ. */
  public List<String> varying() {
    List<Node> contexts = nodes.stream().filter(node -> !node.failure).toList();
    return contexts.stream()
        .flatMap(node -> node.facts.stream())
        .collect(Collectors.groupingBy(fact -> fact, Collectors.counting()))
        .entrySet()
        .stream()
        .filter(fact -> fact.getValue() < contexts.size())
        .map(fact -> predicateOf(fact.getKey()))
        .distinct()
        .sorted()
        .toList();
  }

  private static String predicateOf(String fact) {
    int bracket = fact.indexOf('(');
    String head = bracket < 0 ? fact : fact.substring(0, bracket);
    return head.substring(head.lastIndexOf(' ') + 1);
  }

  /**
   * Returns this graph with one node for all the contexts that agree on some predicates, and one
   * edge between any two.
   */
  public EvolutionGraph reducedTo(Set<String> predicates) {
    Map<Node, Integer> numbers = new LinkedHashMap<>();
    int[] merged =
        nodes.stream()
            .map(
                node ->
                    new Node(
                        0,
                        node.facts.stream()
                            .filter(fact -> predicates.contains(predicateOf(fact)))
                            .toList(),
                        node.failure))
            .mapToInt(node -> numbers.computeIfAbsent(node, fresh -> numbers.size()))
            .toArray();
    Map<List<Integer>, Edge> kept = new LinkedHashMap<>();
    edges.stream()
        .map(edge -> new Edge(merged[edge.from], merged[edge.to], edge.action))
        .filter(edge -> edge.from != edge.to)
        .forEach(
            edge ->
                kept.merge(
                    List.of(edge.from, edge.to),
                    edge,
                    (old, other) -> other.action.length() < old.action.length() ? other : old));
    return new EvolutionGraph(
        numbers.entrySet().stream()
            .map(node -> new Node(node.getValue(), node.getKey().facts, node.getKey().failure))
            .toList(),
        List.copyOf(kept.values()));
  }

  /** Returns the edges of a shortest way from the initial context to failure, if there is one. */
  public Set<Edge> wayToFailure() {
    Map<Integer, List<Edge>> leaving = edges.stream().collect(Collectors.groupingBy(Edge::from));
    Map<Integer, Edge> reachedBy = new HashMap<>();
    for (Deque<Integer> pending = new ArrayDeque<>(List.of(0)); !pending.isEmpty(); ) {
      leaving.getOrDefault(pending.remove(), List.of()).stream()
          .filter(edge -> edge.to != 0 && reachedBy.putIfAbsent(edge.to, edge) == null)
          .forEach(edge -> pending.add(edge.to));
    }
    Set<Edge> way = new HashSet<>();
    nodes.stream()
        .filter(Node::failure)
        .forEach(
            failure ->
                Stream.iterate(
                        reachedBy.get(failure.id),
                        Objects::nonNull,
                        edge -> reachedBy.get(edge.from))
                    .forEach(way::add));
    return way;
  }
}
