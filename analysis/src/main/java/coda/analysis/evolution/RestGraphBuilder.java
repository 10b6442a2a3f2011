package coda.analysis.evolution;

import static java.util.Objects.requireNonNull;

import coda.analysis.EvolutionGraph;
import coda.analysis.EvolutionGraph.Edge;
import coda.analysis.EvolutionGraph.Node;
import coda.analysis.logic.Formula;
import coda.analysis.logic.State;
import coda.analysis.model.Model;
import coda.analysis.rest.Move;
import coda.analysis.rest.ReactiveSystem;
import coda.analysis.rest.RestExplorer;
import coda.analysis.rest.RestExplorer.Rest;
import coda.analysis.rest.RestExplorer.Transition;
import coda.context.DiagnosticException;
import coda.context.syntax.Predicate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Draws the states in which an app is at rest. An edge is one step from outside, with all that the
 * app does about it. A step that changes several things at once is drawn only where a node cannot
 * be reached without it.
 */
public final class RestGraphBuilder {
  /** The failure node's number is not known until the rests have theirs. */
  private static final int FAILURE = -1;

  private final Model model;
  private final List<Predicate> outputs;
  private final RestExplorer explorer;
  private final int maxNodes;
  private final Map<List<String>, Integer> numbers = new LinkedHashMap<>();
  private final Map<Rest, Integer> nodeOf = new HashMap<>();
  private final Deque<Rest> pending = new ArrayDeque<>();

  /** Each edge, with the number of things that change in it. */
  private final Map<Edge, Integer> sizes = new LinkedHashMap<>();

  private RestGraphBuilder(ReactiveSystem system, Model model, int maxNodes, long maxVisits) {
    this.model = model;
    this.outputs = List.copyOf(model.input().app().context().outputs());
    List<Formula> published =
        outputs.stream()
            .flatMap(output -> model.context().grounder.factsOf(output).values().stream())
            .flatMap(truth -> Stream.of(truth.sure(), truth.may()))
            .toList();
    this.explorer = new RestExplorer(system, published, maxVisits);
    this.maxNodes = maxNodes;
  }

  /**
   * Returns the graph of a system of one app. Node 0 is its first rest on the host as it is now.
   *
   * @throws DiagnosticException if the graph has more than a number of nodes
   */
  public static EvolutionGraph draw(
      ReactiveSystem system, Model model, int maxNodes, long maxVisits) {
    RestGraphBuilder builder = new RestGraphBuilder(system, model, maxNodes, maxVisits);
    builder.explore();
    return builder.graph();
  }

  private void explore() {
    State now = model.program().variables.now();
    List<Transition> starts = explorer.starts();
    int first =
        starts.stream()
            .filter(start -> changes(now, start.changed()).isEmpty())
            .flatMap(start -> start.rests().stream())
            .findFirst()
            .map(this::numberOf)
            .orElseGet(() -> numberOf(now));
    for (Transition start : starts) {
      List<String> words = new ArrayList<>(changes(now, start.changed()));
      words.add("the app starts");
      // Another start is no step from the first rest, so it is the last resort.
      connect(first, start, words, words.size() == 1 ? 1 : Integer.MAX_VALUE);
    }
    while (!pending.isEmpty()) {
      Rest rest = pending.remove();
      State facts = explorer.factsOf(rest);
      for (Transition transition : explorer.from(rest)) {
        List<String> words = new ArrayList<>(changes(facts, transition.changed()));
        describe(transition.move()).ifPresent(words::add);
        connect(numberOf(rest), transition, words, words.size());
      }
    }
  }

  private List<String> changes(State from, State to) {
    return model.program().host.changedBetween(from, to).stream()
        .map(
            variable ->
                variable.describe(from, to, value -> variable.values.get(value).stream().toList()))
        .toList();
  }

  private static Optional<String> describe(Move move) {
    return switch (move.kind()) {
      case RESTART -> Optional.of("the host restarts");
      case DEPLOY -> Optional.of("the app is deployed");
      default ->
          move.code()
              .map(code -> requireNonNull(code.handler()).span().text().replaceAll("\\s+", " "));
    };
  }

  private void connect(int from, Transition transition, List<String> words, int size) {
    String action = words.isEmpty() ? "a value changes" : String.join(", ", words);
    for (Rest rest : transition.rests()) {
      int to = numberOf(rest);
      if (to != from) {
        sizes.putIfAbsent(new Edge(from, to, action), size);
      }
    }
    transition
        .failures()
        .forEach(
            failure ->
                sizes.putIfAbsent(
                    new Edge(from, FAILURE, failure + (words.isEmpty() ? "" : ", after " + action)),
                    size));
  }

  private int numberOf(Rest rest) {
    return nodeOf.computeIfAbsent(
        rest,
        fresh -> {
          pending.add(fresh);
          return numberOf(explorer.factsOf(fresh));
        });
  }

  /** Besides what an evolution graph shows, a node has the outputs that the app derives. */
  private int numberOf(State state) {

    int number =
        numbers.computeIfAbsent(
            EvolutionGraphBuilder.factsOf(model, state, outputs), facts -> numbers.size());
    EvolutionGraphBuilder.checkSize(model, numbers.size(), maxNodes);
    return number;
  }

  private EvolutionGraph graph() {
    List<Node> nodes = new ArrayList<>();
    numbers.forEach((facts, number) -> nodes.add(new Node(number, facts, false)));
    List<Edge> edges = edgesToDraw();
    if (edges.stream().anyMatch(edge -> edge.to() == FAILURE)) {
      nodes.add(new Node(numbers.size(), List.of(), true));
    }
    return new EvolutionGraph(
        nodes,
        edges.stream()
            .map(
                edge ->
                    edge.to() == FAILURE
                        ? new Edge(edge.from(), numbers.size(), edge.action())
                        : edge)
            .toList());
  }

  /**
   * Returns the single steps, and the others of a spanning tree that is grown by Prim's algorithm.
   */
  private List<Edge> edgesToDraw() {
    Map<Integer, List<Edge>> leaving =
        sizes.keySet().stream().collect(Collectors.groupingBy(Edge::from));
    Comparator<Edge> smallest =
        Comparator.<Edge, Integer>comparing(sizes::get)
            .thenComparing(Edge::from)
            .thenComparing(Edge::to)
            .thenComparing(Edge::action);
    Queue<Edge> frontier = new PriorityQueue<>(smallest);
    frontier.addAll(leaving.getOrDefault(0, List.of()));
    Set<Integer> reached = new HashSet<>(List.of(0));
    Set<Edge> tree = new HashSet<>();
    while (!frontier.isEmpty()) {
      Edge edge = frontier.remove();
      if (reached.add(edge.to())) {
        tree.add(edge);
        frontier.addAll(leaving.getOrDefault(edge.to(), List.of()));
      }
    }
    return sizes.entrySet().stream()
        .filter(edge -> edge.getValue() <= 1 || tree.contains(edge.getKey()))
        .map(Map.Entry::getKey)
        .toList();
  }
}
