package coda.analysis;

import java.util.List;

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
}
