package coda.analysis.explicit;

import static java.util.Objects.requireNonNull;

import coda.analysis.logic.Formula;
import coda.analysis.logic.State;
import coda.analysis.program.Activation;
import coda.analysis.program.BooleanProgram;
import coda.analysis.program.Checker;
import coda.analysis.program.Findings;
import coda.analysis.program.FiniteDomainVariable;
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
 * Explicit-state model checking. It runs the start in each state of the host. Then it runs each
 * handler, in each state of the host, from each context that an activation can end in.
 */
public final class ExplicitChecker {
  /** Of two moves that turn as many host variables, the one that turns them less far is shown. */
  private static final double TIE_BREAK = 1e-7;

  /** Hears of what is explored. Any method may throw, to stop it. */
  public interface Listener {
    /** A state reaches a location. */
    default void visited(PathEdge visit) {}

    /** Between two activations, the host may go from a state to each of some others. */
    default void rested(State state, List<State> neighbours, boolean runsAgain) {}
  }

  private final BooleanProgram program;
  private final Findings findings;
  private final Listener listener;
  private final long maxVisits;
  private final TabulationSolver solver;
  private final List<State> hostStates = new ArrayList<>();
  private final Set<State> atRest = new HashSet<>();
  private final BitSet varied = new BitSet();

  /** The host's constraints, by how many host variables must have values to decide them. */
  private final Map<Integer, List<Formula>> constraintsAt;

  private long looks;

  private ExplicitChecker(
      BooleanProgram program, Findings findings, Listener listener, long maxVisits) {
    this.program = program;
    this.findings = findings;
    this.listener = listener;
    this.maxVisits = maxVisits;
    this.solver = new TabulationSolver(program);
    this.constraintsAt = program.host.constraintsByDepth();
  }

  /** Adds to some findings. Throws {@link DiagnosticException} past a number of visits. */
  public static void explore(
      BooleanProgram program, Findings findings, Listener listener, long maxVisits) {
    new ExplicitChecker(program, findings, listener, maxVisits).run();
  }

  /** Returns a checker that gives up after a number of visits. */
  public static Checker upTo(long maxVisits) {
    return (program, findings) -> explore(program, findings, new Listener() {}, maxVisits);
  }

  private void run() {
    State now = program.variables.now();
    program.budget.startTask(
        () ->
            "listing the states of the host, which differ most in "
                + program.variables.heaviestPredicates(
                    v -> program.variables.ofHost.get(v) ? 1 : 0));
    listHostStates(0, now);
    program.budget.startTask(
        () ->
            "listing contexts, which differ most in "
                + program.variables.heaviestPredicates(v -> varied.get(v) ? 1 : 0));
    if (program.start == null) {
      atRest.add(now);
    }
    rest(now, null, program.start == null ? program.handlers : List.of(program.start));
    for (PathEdge visit; (visit = solver.next()) != null; ) {
      check(0);
      varied.or(visit.state.differences(now));
      inspect(visit);
      if (visit.isLast() && atRest.add(visit.state.with(program.variables.ofHost, now))) {
        rest(visit.state, visit, program.handlers);
      }
    }
  }

  private void listHostStates(int hostVariable, State state) {
    check(1);
    if (!constraintsAt.getOrDefault(hostVariable, List.of()).stream()
        .allMatch(constraint -> program.holds(constraint, state))) {
      return;
    }
    if (hostVariable < program.host.hostVariables().size()) {
      FiniteDomainVariable next = program.host.hostVariables().get(hostVariable);
      IntStream.range(0, next.values.size())
          .forEach(value -> listHostStates(hostVariable + 1, next.withValue(state, value)));
    } else {
      hostStates.add(state);
    }
  }

  private void check(int more) {
    program.budget.tick();
    looks += more;
    program.budget.count(solver.size() + looks / 4, maxVisits, "step");
  }

  private void inspect(PathEdge visit) {
    listener.visited(visit);
    findings.reached(visit.location, formula -> program.holds(formula, visit.state));
    if (program.holds(visit.location.fails, visit.state)
        && findings.wants(visit.location.place())) {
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
        .map(host -> state.with(program.variables.ofHost, host))
        .forEach(moved -> moves.put(moved, costOfMove(state, moved)));
    List<State> nearestFirst =
        moves.keySet().stream().sorted(Comparator.comparingDouble(moves::get)).toList();
    listener.rested(state, nearestFirst, !next.isEmpty());
    for (State moved : nearestFirst) {
      check(1);
      program.invariants.forEach(
          (invariant, broken) -> {
            if (findings.wants(invariant.span()) && program.holds(broken, moved)) {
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

  private double costOfMove(State from, State to) {
    return program.host.changedBetween(from, to).stream()
        .mapToDouble(
            hostVariable ->
                1 + TIE_BREAK * Math.abs(hostVariable.valueIn(from) - hostVariable.valueIn(to)))
        .sum();
  }
}
