package coda.analysis.graph;

import coda.analysis.EvolutionGraph;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Lays out a graph that is too large to route: a row for each distance from the initial context,
 * and straight edges with no labels. It takes linear time.
 */
final class RowLayout {
  private static final double GAP = 16;
  private static final double ROW_GAP = 70;

  private RowLayout() {}

  static GraphLayout of(EvolutionGraph graph, Captions captions) {
    Map<Integer, List<Integer>> successors = new HashMap<>();
    graph
        .edges()
        .forEach(
            edge -> successors.computeIfAbsent(edge.from(), n -> new ArrayList<>()).add(edge.to()));
    GraphLayout.Box[] boxes = new GraphLayout.Box[graph.nodes().size()];
    Set<Integer> placed = new HashSet<>(Set.of(0));
    double width = 0;
    double y = GAP;
    for (List<Integer> row = List.of(0); !row.isEmpty(); ) {
      double x = GAP;
      double height = 0;
      for (int node : row) {
        GraphLayout.Box size = GraphLayout.boxFor(captions.of(graph.nodes().get(node)));
        boxes[node] = new GraphLayout.Box(x, y, size.width(), size.height());
        x += size.width() + GAP;
        height = Math.max(height, size.height());
      }
      width = Math.max(width, x);
      y += height + ROW_GAP;
      row =
          row.stream()
              .flatMap(node -> successors.getOrDefault(node, List.of()).stream())
              .filter(placed::add)
              .toList();
    }
    return new GraphLayout(
        width,
        y,
        List.of(boxes),
        graph.edges().stream().map(e -> route(boxes[e.from()], boxes[e.to()])).toList());
  }

  private static GraphLayout.Route route(GraphLayout.Box from, GraphLayout.Box to) {
    boolean down = to.y() > from.y();
    return new GraphLayout.Route(List.of(side(from, down), side(to, to.y() < from.y())), null);
  }

  private static GraphLayout.Position side(GraphLayout.Box box, boolean bottom) {
    return new GraphLayout.Position(
        box.x() + box.width() / 2, box.y() + (bottom ? box.height() : 0));
  }
}
