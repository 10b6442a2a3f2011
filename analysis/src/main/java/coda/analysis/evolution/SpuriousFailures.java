package coda.analysis.evolution;

import coda.analysis.EvolutionGraph;
import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Takes the failures out of the graph of an app that is proved viable. A drawing has room for fewer
 * values than a proof, so it may have runs that the proof rules out.
 */
public final class SpuriousFailures {
  private SpuriousFailures() {}

  public static boolean areIn(EvolutionGraph graph) {
    return graph.nodes().stream().anyMatch(EvolutionGraph.Node::failure);
  }

  /** Also drops each context that breaks an invariant, and all that only such a one leads to. */
  public static EvolutionGraph removeFrom(EvolutionGraph graph) {
    Set<Integer> broken =
        graph.edges().stream()
            .filter(edge -> edge.action().startsWith(EvolutionGraphBuilder.BREAKS))
            .map(EvolutionGraph.Edge::from)
            .collect(Collectors.toSet());
    Map<Integer, List<Integer>> successors =
        graph.edges().stream()
            .filter(edge -> !graph.nodes().get(edge.to()).failure() && !broken.contains(edge.to()))
            .collect(
                Collectors.groupingBy(
                    EvolutionGraph.Edge::from,
                    Collectors.mapping(EvolutionGraph.Edge::to, Collectors.toList())));
    Set<Integer> kept =
        GraphAlgorithms.reachable(
            List.of(0), (Integer node) -> successors.getOrDefault(node, List.of()));
    List<EvolutionGraph.Node> nodes = new ArrayList<>();
    int[] numbers = new int[graph.nodes().size()];
    for (EvolutionGraph.Node node : graph.nodes()) {
      if (kept.contains(node.id())) {
        numbers[node.id()] = nodes.size();
        nodes.add(new EvolutionGraph.Node(nodes.size(), node.facts(), false));
      }
    }
    return new EvolutionGraph(
        nodes,
        graph.edges().stream()
            .filter(edge -> kept.contains(edge.from()) && kept.contains(edge.to()))
            .map(
                edge ->
                    new EvolutionGraph.Edge(
                        numbers[edge.from()], numbers[edge.to()], edge.action()))
            .toList());
  }
}
