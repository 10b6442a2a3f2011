package coda.analysis.explicit;

import static java.util.Objects.requireNonNull;

import coda.analysis.logic.State;
import coda.analysis.model.Activation;
import coda.analysis.model.BooleanProgram;
import coda.analysis.model.Findings;
import coda.analysis.model.FiniteDomainVariable;
import coda.context.DiagnosticException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Explores a model state by state: the start in each state of the host, and then each handler from
 * each context at rest.
 */
public final class ExplicitChecker {
  /** Of two moves that turn as many dials, the one that turns them less far is shown. */
  private static final double TIE_BREAK = 1e-7;

  /** Hears of what is explored. Any method may throw, to stop it. */
  public interface Listener {
    /** A state reaches a location. */
    default void visited(PathEdge visit) {}

    /** Between two activations, the host may go from a state to each of some others. */
    default void rested(State state, List<State> neighbours, boolean runsAgain) {}
  }

  private final BooleanProgram model;
  private final Findings findings;
  private final Listener listener;
  private final long maxVisits;
  private final TabulationSolver solver;
  private final List<State> hostStates = new ArrayList<>();
  private final Set<State> atRest = new HashSet<>();
  private final BitSet varied = new BitSet();
  private long looks;

  private ExplicitChecker(
      BooleanProgram model, Findings findings, Listener listener, long maxVisits) {
    this.model = model;
    this.findings = findings;
    this.listener = listener;
    this.maxVisits = maxVisits;
    this.solver = new TabulationSolver(model);
  }

  /** Adds to some findings. Throws {@link DiagnosticException} past a number of visits. */
  public static void explore(
      BooleanProgram model, Findings findings, Listener listener, long maxVisits) {
    new ExplicitChecker(model, findings, listener, maxVisits).run();
  }

  private void run() {
    State now = model.variables.now();
    model.effort.doing(
        () ->
            "listing the states of the host, which differ most in "
                + model.variables.heaviest(v -> model.variables.ofHost.get(v) ? 1 : 0));
    listHostStates(0, now);
    model.effort.doing(
        () ->
            "listing contexts, which differ most in "
                + model.variables.heaviest(v -> varied.get(v) ? 1 : 0));
    if (model.start == null) {
      atRest.add(now);
    }
    rest(now, null, model.start == null ? model.handlers : List.of(model.start));
    for (PathEdge visit; (visit = solver.next()) != null; ) {
      check(0);
      varied.or(visit.state.differences(now));
      inspect(visit);
      if (visit.isLast() && atRest.add(visit.state.with(model.variables.ofHost, now))) {
        rest(visit.state, visit, model.handlers);
      }
    }
  }

  private void listHostStates(int dial, State state) {
    check(1);
    if (dial < model.host.dials().size()) {
      FiniteDomainVariable next = model.host.dials().get(dial);
      IntStream.range(0, next.positions.size())
          .forEach(position -> listHostStates(dial + 1, next.turned(state, position)));
    } else if (model.host.laws().stream().allMatch(law -> model.holds(law, state))) {
      hostStates.add(state);
    }
  }

  private void check(int more) {
    model.effort.tick();
    looks += more;
    model.effort.count(solver.size() + looks / 4, maxVisits, "step");
  }

  private void inspect(PathEdge visit) {
    listener.visited(visit);
    findings.reached(visit.location, formula -> model.holds(formula, visit.state));
    if (model.holds(visit.location.fails, visit.state) && findings.wants(visit.location.place())) {
      findings.counterexamples.put(
          visit.location.place(), new Findings.Stuck(visit.episodes(), visit.location));
    }
  }

  /**
   * The host moves to any of its states. There, the invariants must hold and any of some
   * activations may begin.
   */
  private void rest(State state, @Nullable PathEdge exit, List<Activation> next) {
    Map<State, Double> moves = new LinkedHashMap<>();
    hostStates.stream()
        .map(host -> state.with(model.variables.ofHost, host))
        .forEach(moved -> moves.put(moved, effortToMove(state, moved)));
    List<State> nearestFirst =
        moves.keySet().stream().sorted(Comparator.comparingDouble(moves::get)).toList();
    listener.rested(state, nearestFirst, !next.isEmpty());
    for (State moved : nearestFirst) {
      check(1);
      model.invariants.forEach(
          (invariant, broken) -> {
            if (findings.wants(invariant.span()) && model.holds(broken, moved)) {
              findings.counterexamples.put(
                  invariant.span(),
                  new Findings.Broken(
                      exit == null ? List.of() : exit.episodes(), invariant, moved));
            }
          });
      double distance = (exit == null ? 0 : exit.distance()) + 1 + requireNonNull(moves.get(moved));
      next.forEach(activation -> solver.begin(activation, moved, exit, distance));
    }
  }

  private double effortToMove(State from, State to) {
    return model.host.turnedBetween(from, to).stream()
        .mapToDouble(dial -> 1 + TIE_BREAK * Math.abs(dial.positionIn(from) - dial.positionIn(to)))
        .sum();
  }
}
