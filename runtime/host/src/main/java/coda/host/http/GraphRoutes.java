package coda.host.http;

import static java.util.stream.Collectors.joining;

import coda.analysis.EvolutionGraph;
import coda.analysis.graph.GraphDot;
import coda.analysis.graph.GraphJson;
import coda.analysis.graph.GraphSvg;
import coda.host.service.HostService;
import coda.support.Prose;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** The requests for evolution graphs. */
final class GraphRoutes {
  private static final int MAX_NODES = 10_000;
  private static final int MAX_NODES_TO_REDUCE = 100_000;
  private static final int MAX_PREDICATES = 200;

  private final HostService service;

  GraphRoutes(HostService service) {
    this.service = service;
  }

  List<Route> all() {
    return List.of(Route.get("/v1/apps/:name/graph", this::graph, "format", "max_nodes", "facts"));
  }

  private CompletableFuture<Reply> graph(ApiRequest call) {
    String format = call.parameter("format", "json|svg|dot", "json, svg or dot").orElse("json");
    int maxNodes =
        call.parameter("max_nodes", "[1-9]\\d{0,3}|" + MAX_NODES, "a number from 1 to " + MAX_NODES)
            .map(Integer::valueOf)
            .orElse(MAX_NODES);
    Optional<Set<String>> picked =
        call.parameter("facts", ".*", "names of predicates, with commas between")
            .map(names -> Set.copyOf(List.of(names.split(","))));
    return service.graph(
        call.name(),
        picked.isPresent() ? MAX_NODES_TO_REDUCE : maxNodes,
        whole -> {
          EvolutionGraph graph = picked.map(whole::reducedTo).orElse(whole);
          if (graph.nodes().size() > maxNodes + 1) {
            throw new Problem(
                422,
                "these facts make more than the limit of "
                    + Prose.count(maxNodes, "node")
                    + "; pick fewer");
          }
          return draw(graph, format)
              .with(
                  "Coda-Contexts",
                  Long.toString(whole.nodes().stream().filter(node -> !node.failure()).count()))
              .with(
                  "Coda-Predicates",
                  whole.varying().stream()
                      .limit(MAX_PREDICATES)
                      .map(name -> URLEncoder.encode(name, StandardCharsets.UTF_8))
                      .collect(joining(",")));
        });
  }

  private static Reply draw(EvolutionGraph graph, String format) {
    return switch (format) {
      case "svg" -> Reply.text("image/svg+xml", GraphSvg.of(graph));
      case "dot" -> Reply.text("text/vnd.graphviz; charset=utf-8", GraphDot.of(graph));
      default -> Reply.text("application/json", GraphJson.of(graph));
    };
  }
}
