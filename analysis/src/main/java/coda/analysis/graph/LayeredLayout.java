package coda.analysis.graph;

import coda.analysis.EvolutionGraph;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.elk.alg.layered.options.CenterEdgeLabelPlacementStrategy;
import org.eclipse.elk.alg.layered.options.CycleBreakingStrategy;
import org.eclipse.elk.alg.layered.options.LayeredOptions;
import org.eclipse.elk.alg.layered.options.NodePlacementStrategy;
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

  /** A compact layout leaves room for this before each label, to say which way its edge goes. */
  private static final String POINTER = "↓ ";

  private record Arrow(ElkEdge line, ElkLabel label, boolean isBackward) {}

  private LayeredLayout() {}

  static GraphLayout of(EvolutionGraph graph, Captions captions) {
    return of(graph, captions, List.of(), false);
  }

  /**
   * Lays a graph out for a small window. An edge and its opposite share one line, with a label for
   * each. A walk through some nodes is kept as straight and short as it can be.
   */
  static GraphLayout compact(EvolutionGraph graph, Captions captions, List<Integer> walk) {
    return of(graph, captions, walk, true);
  }

  private static GraphLayout of(
      EvolutionGraph graph, Captions captions, List<Integer> walk, boolean isCompact) {
    ElkNode root = ElkGraphUtil.createGraph();
    root.setProperty(CoreOptions.ALGORITHM, LayeredOptions.ALGORITHM_ID);
    root.setProperty(CoreOptions.DIRECTION, Direction.DOWN);
    // Nodes are numbered as they were reached, so this keeps the initial context on top.
    root.setProperty(LayeredOptions.CYCLE_BREAKING_STRATEGY, CycleBreakingStrategy.DEPTH_FIRST);
    root.setProperty(LayeredOptions.SPACING_EDGE_LABEL, 5.0);
    if (isCompact) {
      root.setProperty(
          LayeredOptions.NODE_PLACEMENT_STRATEGY, NodePlacementStrategy.NETWORK_SIMPLEX);
      root.setProperty(
          LayeredOptions.EDGE_LABELS_CENTER_LABEL_PLACEMENT_STRATEGY,
          CenterEdgeLabelPlacementStrategy.TAIL_LAYER);
      root.setProperty(LayeredOptions.SPACING_NODE_NODE_BETWEEN_LAYERS, 12.0);
    }
    for (EvolutionGraph.Node node : graph.nodes()) {
      GraphLayout.Box size = GraphLayout.boxFor(captions.of(node));
      ElkGraphUtil.createNode(root).setDimensions(size.width(), size.height());
    }
    Map<List<Integer>, ElkEdge> lines = new HashMap<>();
    List<Arrow> arrows = new ArrayList<>();
    for (EvolutionGraph.Edge edge : graph.edges()) {
      ElkEdge opposite = isCompact ? lines.get(List.of(edge.to(), edge.from())) : null;
      ElkEdge drawn =
          opposite != null
              ? opposite
              : ElkGraphUtil.createSimpleEdge(
                  root.getChildren().get(edge.from()), root.getChildren().get(edge.to()));
      lines.put(List.of(edge.from(), edge.to()), drawn);
      if (Collections.indexOfSubList(walk, List.of(edge.from(), edge.to())) >= 0) {
        drawn.setProperty(LayeredOptions.PRIORITY_STRAIGHTNESS, WALK_PRIORITY);
        drawn.setProperty(LayeredOptions.PRIORITY_SHORTNESS, WALK_PRIORITY);
      }
      String text = Captions.of(edge);
      ElkLabel label = ElkGraphUtil.createLabel(text, drawn);
      label.setDimensions(
          GraphLayout.widthOf(List.of(isCompact ? POINTER + text : text)), GraphLayout.LINE_HEIGHT);
      arrows.add(new Arrow(drawn, label, opposite != null));
    }
    new RecursiveGraphLayoutEngine().layout(root, new NullElkProgressMonitor());
    return new GraphLayout(
        root.getWidth(),
        root.getHeight(),
        root.getChildren().stream()
            .map(n -> new GraphLayout.Box(n.getX(), n.getY(), n.getWidth(), n.getHeight()))
            .toList(),
        arrows.stream().map(LayeredLayout::route).toList());
  }

  private static GraphLayout.Route route(Arrow arrow) {
    ElkEdgeSection section = arrow.line.getSections().get(0);
    List<GraphLayout.Position> points = new ArrayList<>();
    points.add(new GraphLayout.Position(section.getStartX(), section.getStartY()));
    section
        .getBendPoints()
        .forEach(bend -> points.add(new GraphLayout.Position(bend.getX(), bend.getY())));
    points.add(new GraphLayout.Position(section.getEndX(), section.getEndY()));
    if (arrow.isBackward) {
      Collections.reverse(points);
    }
    ElkLabel label = arrow.label;
    return new GraphLayout.Route(points, new GraphLayout.Position(label.getX(), label.getY()));
  }
}
