package coda.analysis;

import coda.analysis.contexts.Change;
import coda.analysis.contexts.Context;
import coda.analysis.contexts.Contexts;
import coda.analysis.contexts.Question;
import coda.analysis.solve.Miss;
import coda.analysis.solve.Visit;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.support.Prose;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Collects the evolution graph. An update that changes nothing has no edge. */
final class GraphBuilder implements Analysis.Listener {
  /** The failure node's number is not known until the contexts have theirs. */
  private static final int FAILURE = -1;

  private final Contexts contexts;
  private final Span app;
  private final int maxNodes;
  private final Map<Integer, Context> nodes = new TreeMap<>();
  private final Set<EvolutionGraph.Edge> edges = new LinkedHashSet<>();

  GraphBuilder(Contexts contexts, Span app, int maxNodes) {
    this.contexts = contexts;
    this.app = app;
    this.maxNodes = maxNodes;
    add(contexts.initial());
  }

  private void add(Context context) {
    nodes.put(context.number, context);
    if (nodes.size() > maxNodes) {
      throw new DiagnosticException(
          Diagnostic.limit(
              "graph-too-large",
              app,
              "the evolution graph has more than the limit of " + Prose.count(maxNodes, "node"),
              "raise --max-nodes; `coda verify` needs no graph"));
    }
  }

  @Override
  public void changed(Context from, Change change, Context to) {
    if (from != to) {
      add(to);
      edges.add(new EvolutionGraph.Edge(from.number, to.number, change.toString()));
    }
  }

  @Override
  public void failed(Visit visit, Span place, List<Miss> misses) {
    edges.add(new EvolutionGraph.Edge(visit.context().number, FAILURE, "fail at " + place));
  }

  @Override
  public void broken(Question invariant, Context context, @Nullable Visit exit) {
    edges.add(
        new EvolutionGraph.Edge(
            context.number, FAILURE, "break the invariant at " + invariant.goal().span()));
  }

  EvolutionGraph graph() {
    List<EvolutionGraph.Node> listed = new ArrayList<>();
    nodes
        .values()
        .forEach(
            context ->
                listed.add(
                    new EvolutionGraph.Node(context.number, contexts.describe(context), false)));
    if (edges.stream().anyMatch(edge -> edge.to() == FAILURE)) {
      listed.add(new EvolutionGraph.Node(nodes.size(), List.of(), true));
    }
    return new EvolutionGraph(
        listed,
        edges.stream()
            .map(
                e ->
                    e.to() == FAILURE
                        ? new EvolutionGraph.Edge(e.from(), nodes.size(), e.action())
                        : e)
            .toList());
  }
}
