package coda.analysis.graph;

import coda.analysis.EvolutionGraph;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.eclipse.elk.alg.layered.options.CycleBreakingStrategy;
import org.eclipse.elk.alg.layered.options.LayeredOptions;
import org.eclipse.elk.core.RecursiveGraphLayoutEngine;
import org.eclipse.elk.core.options.CoreOptions;
import org.eclipse.elk.core.options.Direction;
import org.eclipse.elk.core.util.NullElkProgressMonitor;
import org.eclipse.elk.graph.ElkEdge;
import org.eclipse.elk.graph.ElkEdgeSection;
import org.eclipse.elk.graph.ElkLabel;
import org.eclipse.elk.graph.ElkNode;
import org.eclipse.elk.graph.util.ElkGraphUtil;

/**
 * Lays a graph out from top to bottom with the Eclipse Layout Kernel, which routes edges and
 * labels.
 */
final class LayeredLayout {
  private static final int WALK_PRIORITY = 10;

  private LayeredLayout() {}

  static GraphLayout of(EvolutionGraph graph, Captions captions) {
    return of(graph, captions, List.of());
  }

  /** Does the same, and keeps a walk through some nodes as straight and short as it can. */
  static GraphLayout of(EvolutionGraph graph, Captions captions, List<Integer> walk) {
    ElkNode root = ElkGraphUtil.createGraph();
    root.setProperty(CoreOptions.ALGORITHM, LayeredOptions.ALGORITHM_ID);
    root.setProperty(CoreOptions.DIRECTION, Direction.DOWN);
    // Nodes are numbered as they were reached, so this keeps the initial context on top.
    root.setProperty(LayeredOptions.CYCLE_BREAKING_STRATEGY, CycleBreakingStrategy.DEPTH_FIRST);
    root.setProperty(LayeredOptions.SPACING_EDGE_LABEL, 5.0);
    for (EvolutionGraph.Node node : graph.nodes()) {
      GraphLayout.Box size = GraphLayout.boxFor(captions.of(node));
      ElkGraphUtil.createNode(root).setDimensions(size.width(), size.height());
    }
    List<ElkEdge> edges = new ArrayList<>();
    for (EvolutionGraph.Edge edge : graph.edges()) {
      ElkEdge drawn =
          ElkGraphUtil.createSimpleEdge(
              root.getChildren().get(edge.from()), root.getChildren().get(edge.to()));
      if (Collections.indexOfSubList(walk, List.of(edge.from(), edge.to())) >= 0) {
        drawn.setProperty(LayeredOptions.PRIORITY_STRAIGHTNESS, WALK_PRIORITY);
        drawn.setProperty(LayeredOptions.PRIORITY_SHORTNESS, WALK_PRIORITY);
      }
      String text = Captions.of(edge);
      ElkGraphUtil.createLabel(text, drawn)
          .setDimensions(GraphLayout.widthOf(List.of(text)), GraphLayout.LINE_HEIGHT);
      edges.add(drawn);
    }
    new RecursiveGraphLayoutEngine().layout(root, new NullElkProgressMonitor());
    return new GraphLayout(
        root.getWidth(),
        root.getHeight(),
        root.getChildren().stream()
            .map(n -> new GraphLayout.Box(n.getX(), n.getY(), n.getWidth(), n.getHeight()))
            .toList(),
        edges.stream().map(LayeredLayout::route).toList());
  }

  private static GraphLayout.Route route(ElkEdge edge) {
    ElkEdgeSection section = edge.getSections().get(0);
    List<GraphLayout.Position> points = new ArrayList<>();
    points.add(new GraphLayout.Position(section.getStartX(), section.getStartY()));
    section
        .getBendPoints()
        .forEach(bend -> points.add(new GraphLayout.Position(bend.getX(), bend.getY())));
    points.add(new GraphLayout.Position(section.getEndX(), section.getEndY()));
    ElkLabel label = edge.getLabels().get(0);
    return new GraphLayout.Route(points, new GraphLayout.Position(label.getX(), label.getY()));
  }
}
