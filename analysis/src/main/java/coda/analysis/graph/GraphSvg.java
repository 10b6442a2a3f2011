package coda.analysis.graph;

import static java.util.stream.Collectors.joining;

import coda.analysis.EvolutionGraph;
import coda.support.Escapes;
import java.util.List;
import java.util.Set;

/** Draws an evolution graph as a standalone SVG picture. */
public final class GraphSvg {
  /** Routing takes seconds past this many edges, and no one can follow more labels than that. */
  private static final int MAX_ROUTED_EDGES = 250;

  private static final String STYLE =
      """
      <title>Evolution graph</title>
      <style>
      text { font: 12px ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; fill: #1f2328; white-space: pre }
      .node rect { fill: #f6f8fa; stroke: #57606a }
      .initial rect { fill: #ddf4ff; stroke: #0969da; stroke-width: 2 }
      .edge polyline { fill: none; stroke: #57606a; marker-end: url(#arrow) }
      .failure rect { fill: #ffebe9; stroke: #cf222e; stroke-width: 2 }
      .failure polyline { stroke: #cf222e; marker-end: url(#red-arrow) }
      .failure text { fill: #a40e26 }
      .way polyline { stroke-width: 2 }
      </style>
      <defs>
      <marker id="arrow" markerWidth="8" markerHeight="8" refX="8" refY="4" orient="auto"><path d="M0,0 L8,4 L0,8z" fill="#57606a"/></marker>
      <marker id="red-arrow" markerWidth="8" markerHeight="8" refX="8" refY="4" orient="auto"><path d="M0,0 L8,4 L0,8z" fill="#cf222e"/></marker>
      </defs>
      <rect width="100%" height="100%" fill="#ffffff"/>
      """;

  private final StringBuilder svg = new StringBuilder();

  private GraphSvg() {}

  public static String of(EvolutionGraph graph) {
    return new GraphSvg().draw(graph);
  }

  private String draw(EvolutionGraph graph) {
    Captions captions = new Captions(graph);
    GraphLayout layout =
        graph.edges().size() <= MAX_ROUTED_EDGES
            ? LayeredLayout.of(graph, captions)
            : RowLayout.of(graph, captions);
    List<String> legend = captions.legend();
    GraphLayout.Box top =
        legend.isEmpty() ? new GraphLayout.Box(0, 0, 0, 0) : GraphLayout.boxFor(legend);
    long width = Math.round(Math.max(layout.width(), top.width() + 8));
    long height = Math.round(layout.height() + top.height());
    svg.append("<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\"")
        .append(" width=\"" + width + "\" height=\"" + height + "\"")
        .append(" viewBox=\"0 0 " + width + " " + height + "\">\n")
        .append(STYLE);
    text(legend, GraphLayout.PADDING + 4, GraphLayout.PADDING);
    svg.append("<g transform=\"translate(0 ").append(Math.round(top.height())).append(")\">\n");
    Set<EvolutionGraph.Edge> way = graph.wayToFailure();
    for (int i = 0; i < graph.edges().size(); i++) {
      EvolutionGraph.Edge edge = graph.edges().get(i);
      edge(
          edge,
          layout.routes().get(i),
          way.contains(edge)
              ? "edge failure way"
              : graph.nodes().get(edge.to()).failure() ? "edge failure" : "edge");
    }
    graph.nodes().forEach(node -> node(node, captions.of(node), layout.boxes().get(node.id())));
    return svg.append("</g>\n</svg>\n").toString();
  }

  private void edge(EvolutionGraph.Edge edge, GraphLayout.Route route, String classes) {
    open(classes, edge.action());
    String points =
        route.points().stream()
            .map(p -> Math.round(p.x()) + "," + Math.round(p.y()))
            .collect(joining(" "));
    svg.append("<polyline points=\"").append(points).append("\"/>");
    if (route.label() != null) {
      text(List.of(Captions.of(edge)), route.label().x(), route.label().y());
    }
    svg.append("</g>\n");
  }

  private void node(EvolutionGraph.Node node, List<String> lines, GraphLayout.Box box) {
    if (node.failure()) {
      open("node failure", "failure");
    } else {
      open(
          node.id() == 0 ? "node initial" : "node",
          node.id() == 0 ? "initial context" : "context " + node.id());
    }
    svg.append(
        "<rect rx=\"6\""
            + place(box.x(), box.y())
            + " width=\""
            + Math.round(box.width())
            + "\" height=\""
            + Math.round(box.height())
            + "\"/>");
    text(lines, box.x() + GraphLayout.PADDING, box.y() + GraphLayout.PADDING);
    svg.append("</g>\n");
  }

  private void open(String classes, String tooltip) {
    svg.append(
        "<g class=\"" + classes + "\"><title>" + escaped(Escapes.visible(tooltip)) + "</title>");
  }

  private void text(List<String> lines, double x, double top) {
    for (int i = 0; i < lines.size(); i++) {
      double baseline = top + (i + 0.75) * GraphLayout.LINE_HEIGHT;
      svg.append("<text" + place(x, baseline) + ">" + escaped(lines.get(i)) + "</text>");
    }
  }

  private static String place(double x, double y) {
    return " x=\"" + Math.round(x) + "\" y=\"" + Math.round(y) + "\"";
  }

  private static String escaped(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }
}
