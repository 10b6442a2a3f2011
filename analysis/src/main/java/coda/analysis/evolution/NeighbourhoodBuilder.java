package coda.analysis.evolution;

import static java.util.Objects.requireNonNull;

import coda.analysis.EvolutionGraph;
import coda.analysis.Failure;
import coda.analysis.explicit.PathEdge;
import coda.analysis.explicit.TabulationSolver;
import coda.analysis.ground.AbstractFact;
import coda.analysis.logic.Formula;
import coda.analysis.logic.OverBudgetException;
import coda.analysis.logic.State;
import coda.analysis.model.Model;
import coda.analysis.program.Activation;
import coda.analysis.program.BooleanProgram;
import coda.analysis.program.Edge;
import coda.analysis.program.FiniteDomainVariable;
import coda.analysis.program.Monitor;
import coda.context.Span;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Collects a {@link Neighbourhood} by breadth-first search from the present state, until it is
 * full.
 *
 * <p>It never judges. The only failure that it draws is the one that it is given from the verdict,
 * whose trace it lays over the graph. So the graph cannot disagree with the verdict.
 */
public final class NeighbourhoodBuilder {
  private static final int MAX_NODES = 16;

  /** Beside a trace there is room for fewer, so that it stands out. */
  private static final int MAX_NODES_BESIDE_WALK = 6;

  private static final int MAX_EDGES = 30;
  private static final int MAX_WALK_NODES = 60;
  private static final int MAX_STATES = 1000;
  private static final int MAX_VISITS = 200_000;

  /** A failure that depends on no more topics than this opens on all of them. */
  private static final int FEW_TOPICS = 3;

  /** The failure node's number is not known until the states have theirs. */
  private static final int FAILURE = -1;

  /** A state between two activations. */
  private record Pause(State state, boolean hasStarted) {}

  private record Ends(int from, int to) {}

  private final Model model;
  private final BooleanProgram program;
  private final Topics topics;
  private final Optional<Failure> failure;
  private final Set<String> picked;
  private final MovingPart moving;
  private final List<Formula> constraints;
  private final List<Topics.Slot> shown;

  /**
   * The facts of the trace that the model lacks, such as other apps' outputs, as they are at first.
   */
  private final Set<String> foreign = new TreeSet<>();

  private final Map<List<String>, Integer> numbers = new LinkedHashMap<>();
  private final Map<Ends, String> actions = new LinkedHashMap<>();
  private final Set<Pause> reached = new HashSet<>();
  private final Deque<Pause> pending = new ArrayDeque<>();
  private int maxNodes = MAX_WALK_NODES;
  private long visits;
  private boolean isComplete = true;

  private NeighbourhoodBuilder(
      Model model, Optional<Set<String>> picks, Optional<Failure> failure) {
    this.model = model;
    this.program = model.program();
    this.topics = new Topics(model);
    this.failure = failure;
    this.picked =
        new TreeSet<>(
            picks
                .or(() -> failure.flatMap(this::topicsOf))
                .orElseGet(() -> MovingPart.firstPicks(model, topics)));
    picked.retainAll(new HashSet<>(topics.names()));
    this.moving = new MovingPart(model, topics, picked);
    this.constraints =
        program.host.constraints().stream()
            .filter(constraint -> Formula.support(List.of(constraint)).intersects(moving.variables))
            .toList();
    this.shown =
        Stream.<Topics.Slot>concat(
                topics.ofHost.stream()
                    .filter(slot -> slot.variable().variables.intersects(moving.variables)),
                topics.ofApp.stream().filter(slot -> picked.contains(slot.topic())))
            .toList();
  }

  /**
   * Returns the neighbourhood on some topics. With none given, it takes those of the failure.
   *
   * @param model tracks all facts
   */
  public static Neighbourhood draw(
      Model model, Optional<Set<String>> picks, Optional<Failure> failure) {
    // The rules of the outputs may need variables that no code has tested.
    model.input().app().context().outputs().forEach(model.context().grounder::factsOf);
    Model whole = model.context().modelOf(model.program().calls, model.program().invariants);
    return new NeighbourhoodBuilder(whole, picks, failure).draw();
  }

  private Optional<Set<String>> topicsOf(Failure failed) {
    Set<String> changed = topicsOf(changedFacts(failed.timeline()));
    Set<String> all =
        topicsOf(
            Stream.concat(changedFacts(failed.timeline()), failed.timeline().facts().stream()));
    return Optional.of(all.size() <= FEW_TOPICS ? all : changed).filter(names -> !names.isEmpty());
  }

  private Set<String> topicsOf(Stream<String> facts) {
    return facts
        .flatMap(fact -> topics.slotOf(fact).stream())
        .map(Topics.Slot::topic)
        .filter(topic -> !topic.equals(Topics.TIME))
        .collect(Collectors.toSet());
  }

  private static Stream<String> changedFacts(Failure.Timeline timeline) {
    return timeline.changes().stream()
        .flatMap(change -> Stream.concat(change.gone().stream(), change.come().stream()));
  }

  private Neighbourhood draw() {
    Pause present = present();
    List<Integer> walk =
        failure.map(failed -> walk(present.state, failed.timeline())).orElse(List.of());
    maxNodes = walk.isEmpty() ? MAX_NODES : numbers.size() + MAX_NODES_BESIDE_WALK;
    enter(present);
    try {
      while (!pending.isEmpty()) {
        leave(pending.remove());
      }
    } catch (OverBudgetException e) {
      isComplete = false;
    }
    failure.filter(failed -> !walk.isEmpty()).ifPresent(failed -> connectWalk(walk, failed));
    return new Neighbourhood(
        graph(),
        topics.names(),
        picked,
        failure.map(Failure::trace).orElse(List.of()),
        walk,
        isComplete);
  }

  /** A model may begin with a choice among the states that stand for the app's present facts. */
  private Pause present() {
    State now = program.variables.now();
    Activation start = program.start;
    if (start == null || start.kind() != Activation.Kind.SETUP) {
      return new Pause(now, start == null);
    }
    return new Pause(
        TabulationSolver.findAny(program, start, now, PathEdge::isLast, MAX_VISITS)
            .map(end -> end.state)
            .orElse(now),
        true);
  }

  /** Plays the changes of a trace on the model. Its nodes are numbered first, so all have room. */
  private List<Integer> walk(State present, Failure.Timeline timeline) {
    Set<String> changed = changedFacts(timeline).collect(Collectors.toSet());
    timeline.facts().stream()
        .filter(fact -> changed.contains(fact) && topics.slotOf(fact).isEmpty())
        .forEach(foreign::add);
    Set<String> others = new TreeSet<>(foreign);
    State state = sampled(present);
    List<Integer> walk = new ArrayList<>(List.of(numberOf(state, others).orElseThrow()));
    for (Failure.Change change : timeline.changes()) {
      state = sampled(set(set(state, others, change.gone(), false), others, change.come(), true));
      Optional<Integer> node = numberOf(state, others);
      if (node.isEmpty()) {
        numbers.clear();
        return List.of();
      }
      walk.add(node.get());
    }
    return timeline.changes().isEmpty() ? List.of() : walk;
  }

  private State set(State from, Set<String> others, List<String> facts, boolean holds) {
    State state = from;
    for (String fact : facts) {
      Optional<Topics.Slot> slot = topics.slotOf(fact);
      if (slot.isPresent()) {
        state = slot.get().set(state, holds);
      } else if (holds) {
        others.add(fact);
      } else {
        others.remove(fact);
      }
    }
    return state;
  }

  /**
   * Adds the steps that the search has not found, such as those of other apps. The walk's edges go
   * first, so that a layout leads them downwards.
   */
  private void connectWalk(List<Integer> walk, Failure failed) {
    Map<Ends, String> found = new LinkedHashMap<>(actions);
    actions.clear();
    for (int step = 1; step < walk.size(); step++) {
      if (!walk.get(step - 1).equals(walk.get(step))) {
        Ends ends = new Ends(walk.get(step - 1), walk.get(step));
        String words = failed.trace().get(step - 1).replaceFirst(" \\([^()]*:\\d+:\\d+\\)", "");
        actions.putIfAbsent(
            ends, found.getOrDefault(ends, words.replace("the host changes to ", "host: ")));
      }
    }
    actions.putIfAbsent(new Ends(walk.get(walk.size() - 1), FAILURE), actionOf(failed));
    found.forEach(actions::putIfAbsent);
  }

  private static String actionOf(Failure failed) {
    return switch (failed.kind()) {
      case ADAPTATION -> "no case applies";
      case INVARIANT -> "breaks the invariant";
      case NEVER -> "breaks the never";
      case POLICY -> "breaks the policy";
      case OUTPUT -> "publishes what is no output";
      case CYCLE -> "never comes to rest";
      case EXTERN, LIMIT -> "fails";
    };
  }

  private void enter(Pause pause) {
    Pause rest = new Pause(sampled(pause.state), pause.hasStarted);
    if (!reached.contains(rest) && numberOf(rest.state, foreign).isPresent()) {
      if (reached.size() < MAX_STATES) {
        reached.add(rest);
        pending.add(rest);
      } else {
        isComplete = false;
      }
    }
  }

  private void leave(Pause pause) {
    program.invariants.forEach(
        (invariant, broken) -> failIf(broken, pause.state, invariant.span()));
    for (Activation activation :
        pause.hasStarted ? moving.handlers : List.of(requireNonNull(program.start))) {
      TabulationSolver.explore(program, activation, pause.state, this::visit);
    }
    for (FiniteDomainVariable variable : moving.picked) {
      // One with many values, such as a range's, is turned only to those next to its own.
      int reach = variable.values.size() <= 4 ? 4 : 1;
      int value = variable.valueIn(pause.state);
      IntStream.rangeClosed(
              Math.max(0, value - reach), Math.min(variable.values.size() - 1, value + reach))
          .forEach(next -> moveHost(pause, variable.withValue(pause.state, next)));
    }
    moving.monitors.forEach(monitor -> runOut(pause, monitor));
  }

  /** Lets each running time of an atom run out. One that is not running is put back by sampling. */
  private void runOut(Pause pause, Monitor monitor) {
    BiConsumer<Formula, Boolean> turn =
        (bit, value) -> {
          BitSet bits = pause.state.bits();
          bits.set(bit.variable, value);
          moveHost(pause, State.of(bits));
        };
    monitor.heldFor().values().forEach(bit -> turn.accept(bit, true));
    monitor.heldWithin().values().forEach(bit -> turn.accept(bit, false));
    monitor.watchedFor().forEach(times -> times.values().forEach(bit -> turn.accept(bit, true)));
  }

  private void moveHost(Pause from, State to) {
    State next = sampled(to);
    if (!next.equals(from.state)
        && constraints.stream().allMatch(constraint -> program.holds(constraint, next))) {
      FiniteDomainVariable variable = program.host.changedBetween(from.state, to).get(0);
      connect(from.state, next, describe(variable, from.state, to));
      enter(new Pause(next, from.hasStarted));
    }
  }

  /** The boxes at its ends name the device, so an edge has only the value that it changes to. */
  private static String describe(FiniteDomainVariable variable, State from, State to) {
    if (variable.isVolatile()) {
      return variable.describe(from, to, value -> variable.values.get(value).stream().toList());
    }
    AbstractFact fact = variable.values.get(variable.valueIn(to)).orElseThrow();
    List<Object> values = fact.values();
    return "host: "
        + (values.size() < 2
            ? fact.toString()
            : fact.predicate().applied(List.of("…", values.get(values.size() - 1))));
  }

  private void visit(PathEdge visit) {
    program.budget.count(++visits, MAX_VISITS, "step");
    for (Edge edge : visit.location.edges) {
      if (edge instanceof Edge.Update update && update.assignment().change != null) {
        connect(
            sampled(visit.state),
            sampled(update.assignment().applyTo(visit.state)),
            update.assignment().change.toString());
      }
    }
    if (visit.location.fails != Formula.FALSE) {
      failIf(visit.location.fails, visit.state, visit.location.place());
    }
    if (visit.isLast()) {
      enter(new Pause(visit.state, true));
    }
  }

  private void failIf(Formula condition, State state, Span place) {
    failure
        .filter(failed -> failed.span().equals(place) && program.holds(condition, state))
        .ifPresent(
            failed ->
                numberOf(sampled(state), foreign)
                    .ifPresent(
                        node -> actions.putIfAbsent(new Ends(node, FAILURE), actionOf(failed))));
  }

  /** Once there are many edges, only those to new nodes are drawn. */
  private void connect(State from, State to, String action) {
    Optional<Integer> source = numberOf(from, foreign);
    int known = numbers.size();
    Optional<Integer> target = source.flatMap(node -> numberOf(to, foreign));
    if (target.isPresent() && !target.equals(source)) {
      Ends ends = new Ends(source.orElseThrow(), target.get());
      if (actions.size() < Math.min(MAX_EDGES, 2 * maxNodes) || numbers.size() > known) {
        actions.putIfAbsent(ends, action);
      }
      isComplete &= actions.containsKey(ends);
    }
  }

  private State sampled(State state) {
    return EvolutionGraphBuilder.sampled(model, state);
  }

  /** Returns nothing for a new node that there is no room for. */
  private Optional<Integer> numberOf(State state, Set<String> others) {
    List<String> facts =
        Stream.concat(shown.stream().flatMap(slot -> labelOf(slot, state)), others.stream())
            .distinct()
            .toList();
    if (numbers.size() >= maxNodes && !numbers.containsKey(facts)) {
      isComplete = false;
      return Optional.empty();
    }
    return Optional.of(numbers.computeIfAbsent(facts, fresh -> numbers.size()));
  }

  private Stream<String> labelOf(Topics.Slot slot, State state) {
    if (slot instanceof Topics.AppSlot ofApp) {
      return program.holds(ofApp.truth().may(), state)
          ? Stream.of((program.holds(ofApp.truth().sure(), state) ? "" : "maybe ") + slot.fact())
          : Stream.empty();
    }
    Topics.HostSlot ofHost = (Topics.HostSlot) slot;
    return ofHost.variable().valueIn(state) == ofHost.value()
        ? Stream.of(EvolutionGraphBuilder.label(slot.fact()))
        : Stream.empty();
  }

  private EvolutionGraph graph() {
    Set<String> everywhere =
        new HashSet<>(numbers.size() > 1 ? numbers.keySet().iterator().next() : List.of());
    numbers.keySet().forEach(facts -> everywhere.retainAll(new HashSet<>(facts)));
    failure.ifPresent(failed -> changedFacts(failed.timeline()).forEach(everywhere::remove));
    List<EvolutionGraph.Node> nodes = new ArrayList<>();
    numbers.forEach(
        (facts, number) ->
            nodes.add(
                new EvolutionGraph.Node(
                    number,
                    facts.stream().filter(fact -> !everywhere.contains(fact)).toList(),
                    false)));
    if (actions.keySet().stream().anyMatch(ends -> ends.to == FAILURE)) {
      nodes.add(new EvolutionGraph.Node(numbers.size(), List.of(), true));
    }
    List<EvolutionGraph.Edge> edges = new ArrayList<>();
    actions.forEach(
        (ends, action) ->
            edges.add(
                new EvolutionGraph.Edge(
                    ends.from, ends.to == FAILURE ? numbers.size() : ends.to, action)));
    return new EvolutionGraph(nodes, edges);
  }
}
