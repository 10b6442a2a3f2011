package coda.analysis.evolution;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import coda.analysis.EvolutionGraph;
import coda.analysis.explicit.ExplicitChecker;
import coda.analysis.explicit.PathEdge;
import coda.analysis.ground.AbstractFact;
import coda.analysis.logic.State;
import coda.analysis.logic.TruthBounds;
import coda.analysis.model.Model;
import coda.analysis.program.Edge;
import coda.analysis.program.Findings;
import coda.analysis.program.FiniteDomainVariable;
import coda.analysis.program.Monitor;
import coda.analysis.program.StateVariables;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Temporal;
import coda.support.GraphAlgorithms;
import coda.support.Prose;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * Collects the evolution graph. An update that changes nothing has no edge. Where it can, an edge
 * of the host changes just one of its variables.
 */
public final class EvolutionGraphBuilder implements ExplicitChecker.Listener {
  /** The failure node's number is not known until the contexts have theirs. */
  private static final int FAILURE = -1;

  /** How the action of an edge begins if its context breaks an invariant. */
  static final String BREAKS = "break the invariant at ";

  private final Model model;
  private final int maxNodes;
  private final Map<State, Integer> numbers = new LinkedHashMap<>();
  private final Set<EvolutionGraph.Edge> edges = new LinkedHashSet<>();

  EvolutionGraphBuilder(Model model, int maxNodes) {
    this.model = model;

    this.maxNodes = maxNodes;
    numberOf(model.program().variables.now());
  }

  /**
   * Explores a model and returns its graph.
   *
   * @throws DiagnosticException if the graph has more than a number of nodes
   */
  public static EvolutionGraph draw(Model model, int maxNodes, long maxVisits) {
    EvolutionGraphBuilder builder = new EvolutionGraphBuilder(model, maxNodes);
    ExplicitChecker.explore(model.program(), new Findings(), builder, maxVisits);
    return builder.graph();
  }

  int numberOf(State state) {
    StateVariables variables = model.program().variables;
    int number =
        numbers.computeIfAbsent(
            sampled(model, state.with(variables.flags, variables.now())), s -> numbers.size());
    checkSize(model, numbers.size(), maxNodes);
    return number;
  }

  static void checkSize(Model model, int nodes, int maxNodes) {
    if (nodes > maxNodes) {
      throw new DiagnosticException(
          Diagnostic.limit(
              "graph-too-large",
              Span.startOf(model.input().app().source()),
              "the evolution graph has more than the limit of " + Prose.count(maxNodes, "node"),
              "raise --max-nodes; `coda verify` needs no graph"));
    }
  }

  /**
   * Brings the memory of time up to date with the atoms, as a rest does. That changes the truth of
   * no literal, and afterwards each fact of the memory holds just when its literal does.
   */
  static State sampled(Model model, State state) {
    BitSet bits = state.bits();
    for (Monitor monitor : model.context().monitors()) {
      if (model.program().holds(monitor.atom().sure(), state)) {
        monitor.heldWithin().values().forEach(bit -> bits.set(bit.variable));
      } else if (!model.program().holds(monitor.atom().may(), state)) {
        monitor.heldFor().values().forEach(bit -> bits.clear(bit.variable));
      }
    }
    return State.of(bits);
  }

  private void connect(State from, State to, String action) {
    if (!sampled(model, from).equals(sampled(model, to))) {
      edges.add(new EvolutionGraph.Edge(numberOf(from), numberOf(to), action));
    }
  }

  @Override
  public void visited(PathEdge visit) {
    for (Edge edge : visit.location.edges) {
      if (edge instanceof Edge.Update update && update.assignment().change != null) {
        connect(
            visit.state,
            update.assignment().applyTo(visit.state),
            update.assignment().change.toString());
      }
    }
    if (model.program().holds(visit.location.fails, visit.state)) {
      edges.add(
          new EvolutionGraph.Edge(
              numberOf(visit.state), FAILURE, "fail at " + visit.location.place()));
    }
  }

  @Override
  public void rested(State state, List<State> neighbours, boolean runsAgain) {
    Set<State> allowed = runsAgain ? new HashSet<>(neighbours) : Set.of();
    Set<State> near =
        GraphAlgorithms.reachable(List.of(state), (State from) -> changeOneVariable(from, allowed));
    for (State moved : neighbours) {
      List<Goal> broken =
          model.program().invariants.keySet().stream()
              .filter(
                  goal ->
                      model
                          .program()
                          .holds(requireNonNull(model.program().invariants.get(goal)), moved))
              .toList();
      if (!near.contains(moved) && (runsAgain || !broken.isEmpty())) {
        moveHost(state, moved);
      }
      broken.forEach(
          goal ->
              edges.add(new EvolutionGraph.Edge(numberOf(moved), FAILURE, BREAKS + goal.span())));
    }
  }

  /**
   * A host variable with many values, such as a range's, is turned only to those next to its own.
   */
  private List<State> changeOneVariable(State from, Set<State> allowed) {
    List<State> next = new ArrayList<>();
    for (FiniteDomainVariable hostVariable : model.program().host.hostVariables()) {
      int reach = hostVariable.values.size() <= 4 ? 4 : 1;
      IntStream.rangeClosed(
              Math.max(0, hostVariable.valueIn(from) - reach),
              Math.min(hostVariable.values.size() - 1, hostVariable.valueIn(from) + reach))
          .mapToObj(value -> hostVariable.withValue(from, value))
          .filter(allowed::contains)
          .forEach(next::add);
    }
    // The host changes only at a rest, which has sampled the atoms.
    if (from.equals(sampled(model, from))) {
      next.forEach(to -> moveHost(from, to));
    }
    return next;
  }

  private void moveHost(State from, State to) {
    connect(
        from,
        to,
        model.program().host.changedBetween(from, to).stream()
            .map(
                hostVariable ->
                    hostVariable.describe(
                        from, to, value -> hostVariable.values.get(value).stream().toList()))
            .collect(joining(", ")));
  }

  EvolutionGraph graph() {
    List<EvolutionGraph.Node> nodes = new ArrayList<>();
    numbers.forEach(
        (state, number) ->
            nodes.add(new EvolutionGraph.Node(number, factsOf(model, state, List.of()), false)));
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

  static String label(AbstractFact fact) {
    Temporal temporal = fact.predicate().temporal();
    return temporal == null ? fact.toString() : temporal.describeMemory(fact.values());
  }

  /**
   * Returns the stated facts that a state tells of, and those of some further predicates of the
   * app.
   */
  static List<String> factsOf(Model model, State state, List<Predicate> further) {
    List<Map.Entry<AbstractFact, String>> facts = new ArrayList<>();
    BiConsumer<AbstractFact, TruthBounds> show =
        (fact, truth) -> {
          if (model.program().holds(truth.may(), state)) {
            facts.add(
                Map.entry(
                    fact, (model.program().holds(truth.sure(), state) ? "" : "maybe ") + fact));
          }
        };
    model.context().appFacts.forEachTracked(show);
    further.forEach(predicate -> model.context().grounder.factsOf(predicate).forEach(show));
    model
        .program()
        .host
        .hostVariables()
        .forEach(
            hostVariable ->
                hostVariable
                    .values
                    .get(hostVariable.valueIn(state))
                    .ifPresent(fact -> facts.add(Map.entry(fact, label(fact)))));
    return facts.stream()
        .sorted(Map.Entry.comparingByKey())
        .map(Map.Entry::getValue)
        .distinct()
        .toList();
  }
}
