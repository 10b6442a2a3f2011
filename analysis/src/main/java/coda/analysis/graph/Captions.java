package coda.analysis.graph;

import coda.analysis.EvolutionGraph;
import coda.support.Escapes;
import coda.support.Prose;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The texts of a drawing. Facts that every context has are said once, and not in each node. */
final class Captions {
  private static final int MAX_LINES = 24;
  private static final int MAX_WIDTH = 60;

  private final Set<String> everywhere;

  /** Makes captions with no legend, in which each node has all its facts. */
  Captions() {
    this.everywhere = Set.of();
  }

  Captions(EvolutionGraph graph) {
    List<EvolutionGraph.Node> contexts =
        graph.nodes().stream().filter(node -> !node.failure()).toList();
    this.everywhere =
        new LinkedHashSet<>(contexts.size() > 1 ? contexts.get(0).facts() : List.of());
    contexts.forEach(node -> everywhere.retainAll(new HashSet<>(node.facts())));
  }

  /** Returns the lines that stand above the graph, if any. */
  List<String> legend() {
    List<String> lines = new ArrayList<>();
    for (String fact : everywhere) {
      if (lines.isEmpty()) {
        lines.add("In every context:");
      }
      String last = lines.get(lines.size() - 1);
      if (last.length() + fact.length() < MAX_WIDTH - 2) {
        lines.set(lines.size() - 1, last + "  " + fact);
      } else {
        lines.add(fact);
      }
    }
    return fit(lines);
  }

  List<String> of(EvolutionGraph.Node node) {
    if (node.failure()) {
      return List.of("failure");
    }
    List<String> own = node.facts().stream().filter(fact -> !everywhere.contains(fact)).toList();
    return own.isEmpty() ? List.of(everywhere.isEmpty() ? "no facts" : "nothing more") : fit(own);
  }

  /** A failure's place loses its folders, so that a long path does not crowd out the line. */
  static String of(EvolutionGraph.Edge edge) {
    String action =
        edge.action()
            .replaceFirst("^((?:fail|break the invariant|break the never) at ).*[/\\\\]", "$1")
            .replace("the host ", "host ");
    return fit(List.of(action)).get(0);
  }

  private static List<String> fit(List<String> lines) {
    List<String> kept = new ArrayList<>();
    lines.stream()
        .limit(MAX_LINES)
        .forEach(line -> kept.add(Prose.shortened(Escapes.visible(line), MAX_WIDTH)));
    if (lines.size() > MAX_LINES) {
      kept.add("… and more");
    }
    return kept;
  }
}
