package coda.host.http;

import static java.util.stream.Collectors.joining;

import coda.analysis.EvolutionGraph;
import coda.analysis.evolution.Neighbourhood;
import coda.analysis.graph.GraphDot;
import coda.analysis.graph.GraphJson;
import coda.analysis.graph.GraphSvg;
import coda.analysis.graph.NeighbourhoodJson;
import coda.host.service.AppGraphs;
import coda.host.service.HostService;
import coda.support.Prose;
import coda.vm.bundle.Bundle;
import io.vertx.core.http.HttpMethod;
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
    return List.of(
        Route.get("/v1/apps/:name/graph", this::graph, "format", "max_nodes", "facts"),
        Route.get(
            "/v1/apps/:name/states",
            call -> service.graphs.near(call.name(), focus(call), GraphRoutes::states),
            "pick",
            "failure"),
        new Route(
            HttpMethod.POST,
            "/v1/apps/:name/states",
            Authenticator.Access.FULL,
            Bundle.MAX_BYTES,
            List.of("pick", "failure", "fresh"),
            this::statesOfCandidate));
  }

  private CompletableFuture<Reply> statesOfCandidate(ApiRequest call) {
    if (call.body.length == 0) {
      throw new Problem(400, "the body is empty; send the app, as to deploy it");
    }
    return service.graphs.nearCandidate(
        call.name(),
        call.body,
        AppRoutes.isBundle(call),
        call.flag("fresh"),
        focus(call),
        GraphRoutes::states);
  }

  private static AppGraphs.Focus focus(ApiRequest call) {
    return new AppGraphs.Focus(
        Optional.of(call.parameters("pick")).filter(picks -> !picks.isEmpty()).map(Set::copyOf),
        call.parameter("failure", "\\d{1,4}", "the index of a failure, from 0")
            .map(Integer::valueOf)
            .orElse(0));
  }

  private static Reply states(Neighbourhood states) {
    return Reply.text("application/json", NeighbourhoodJson.of(states));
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
    return service.graphs.whole(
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
