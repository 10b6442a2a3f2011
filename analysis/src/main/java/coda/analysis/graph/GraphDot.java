package coda.analysis.graph;

import static java.util.stream.Collectors.joining;

import coda.analysis.EvolutionGraph;
import java.util.List;

/** Writes an evolution graph in Graphviz's language. */
public final class GraphDot {
  private GraphDot() {}

  public static String of(EvolutionGraph graph) {
    Captions captions = new Captions(graph);
    StringBuilder dot = new StringBuilder("digraph evolution {\n");
    if (!captions.legend().isEmpty()) {
      dot.append("  labelloc=t;\n  label=").append(quoted(captions.legend())).append(";\n");
    }
    dot.append("  node [shape=box, style=rounded];\n");
    for (EvolutionGraph.Node node : graph.nodes()) {
      String style = node.id() == 0 ? ", penwidth=2" : "";
      dot.append(
          "  n"
              + node.id()
              + " [label="
              + quoted(captions.of(node))
              + (node.failure() ? ", color=red, fontcolor=red" : style)
              + "];\n");
    }
    for (EvolutionGraph.Edge edge : graph.edges()) {
      String style = graph.nodes().get(edge.to()).failure() ? ", color=red, fontcolor=red" : "";
      dot.append(
          "  n"
              + edge.from()
              + " -> n"
              + edge.to()
              + " [label="
              + quoted(List.of(Captions.of(edge)))
              + style
              + "];\n");
    }
    return dot.append("}\n").toString();
  }

  /** Graphviz reads backslash escapes and character entities in a label. */
  private static String quoted(List<String> lines) {
    return lines.stream()
        .map(line -> line.replace("\\", "\\\\").replace("\"", "\\\"").replace("&", "&amp;"))
        .collect(joining("\\n", "\"", "\""));
  }
}
