package coda.analysis;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import coda.analysis.explicit.ExplicitChecker;
import coda.analysis.explicit.PathEdge;
import coda.analysis.ground.AbstractFact;
import coda.analysis.logic.State;
import coda.analysis.model.BooleanProgram;
import coda.analysis.model.Edge;
import coda.analysis.model.FiniteDomainVariable;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.syntax.Goal;
import coda.support.GraphAlgorithms;
import coda.support.Prose;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Collects the evolution graph. An update that changes nothing has no edge, and the host's edges
 * each turn one dial where they can.
 */
final class EvolutionGraphBuilder implements ExplicitChecker.Listener {
  /** The failure node's number is not known until the contexts have theirs. */
  private static final int FAILURE = -1;

  private final BooleanProgram model;
  private final Span app;
  private final int maxNodes;
  private final Map<State, Integer> numbers = new LinkedHashMap<>();
  private final Set<EvolutionGraph.Edge> edges = new LinkedHashSet<>();

  EvolutionGraphBuilder(BooleanProgram model, Span app, int maxNodes) {
    this.model = model;
    this.app = app;
    this.maxNodes = maxNodes;
    numberOf(model.variables.now());
  }

  int numberOf(State state) {
    int number = numbers.computeIfAbsent(state, s -> numbers.size());
    if (numbers.size() > maxNodes) {
      throw new DiagnosticException(
          Diagnostic.limit(
              "graph-too-large",
              app,
              "the evolution graph has more than the limit of " + Prose.count(maxNodes, "node"),
              "raise --max-nodes; `coda verify` needs no graph"));
    }
    return number;
  }

  private void connect(State from, State to, String action) {
    if (!from.equals(to)) {
      edges.add(new EvolutionGraph.Edge(numberOf(from), numberOf(to), action));
    }
  }

  @Override
  public void visited(PathEdge visit) {
    for (Edge edge : visit.location.edges) {
      if (edge instanceof Edge.Update update) {
        connect(
            visit.state,
            update.assignment().applyTo(visit.state),
            update.assignment().change.toString());
      }
    }
    if (model.holds(visit.location.fails, visit.state)) {
      edges.add(
          new EvolutionGraph.Edge(
              numberOf(visit.state), FAILURE, "fail at " + visit.location.place()));
    }
  }

  @Override
  public void rested(State state, List<State> neighbours, boolean runsAgain) {
    Set<State> allowed = runsAgain ? new HashSet<>(neighbours) : Set.of();
    Set<State> near =
        GraphAlgorithms.reachable(List.of(state), (State from) -> turnOneDial(from, allowed));
    for (State moved : neighbours) {
      List<Goal> broken =
          model.invariants.keySet().stream()
              .filter(goal -> model.holds(requireNonNull(model.invariants.get(goal)), moved))
              .toList();
      if (!near.contains(moved) && (runsAgain || !broken.isEmpty())) {
        moveHost(state, moved);
      }
      broken.forEach(
          goal ->
              edges.add(
                  new EvolutionGraph.Edge(
                      numberOf(moved), FAILURE, "break the invariant at " + goal.span())));
    }
  }

  /** A dial with many positions, such as a range's, is turned only to those next to its own. */
  private List<State> turnOneDial(State from, Set<State> allowed) {
    List<State> next = new ArrayList<>();
    for (FiniteDomainVariable dial : model.host.dials()) {
      int reach = dial.positions.size() <= 4 ? 4 : 1;
      IntStream.rangeClosed(
              Math.max(0, dial.positionIn(from) - reach),
              Math.min(dial.positions.size() - 1, dial.positionIn(from) + reach))
          .mapToObj(position -> dial.turned(from, position))
          .filter(allowed::contains)
          .forEach(next::add);
    }
    next.forEach(to -> moveHost(from, to));
    return next;
  }

  private void moveHost(State from, State to) {
    connect(
        from,
        to,
        model.host.turnedBetween(from, to).stream()
            .map(
                dial ->
                    dial.describe(
                        from, to, position -> dial.positions.get(position).stream().toList()))
            .collect(joining(", ")));
  }

  EvolutionGraph graph() {
    List<EvolutionGraph.Node> nodes = new ArrayList<>();
    numbers.forEach(
        (state, number) -> nodes.add(new EvolutionGraph.Node(number, factsOf(state), false)));
    if (edges.stream().anyMatch(edge -> edge.to() == FAILURE)) {
      nodes.add(new EvolutionGraph.Node(numbers.size(), List.of(), true));
    }
    return new EvolutionGraph(
        nodes,
        edges.stream()
            .map(
                e ->
                    e.to() == FAILURE
                        ? new EvolutionGraph.Edge(e.from(), numbers.size(), e.action())
                        : e)
            .toList());
  }

  private List<String> factsOf(State state) {
    List<Map.Entry<AbstractFact, String>> facts = new ArrayList<>();
    model.facts.forEachFollowed(
        (cell, truth) -> {
          if (model.holds(truth.may(), state)) {
            facts.add(Map.entry(cell, (model.holds(truth.sure(), state) ? "" : "maybe ") + cell));
          }
        });
    model
        .host
        .dials()
        .forEach(
            dial ->
                dial.positions
                    .get(dial.positionIn(state))
                    .ifPresent(cell -> facts.add(Map.entry(cell, cell.toString()))));
    return facts.stream()
        .sorted(Map.Entry.comparingByKey())
        .map(Map.Entry::getValue)
        .distinct()
        .toList();
  }
}
