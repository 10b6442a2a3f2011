package coda.analysis.explicit;

import static java.util.Objects.requireNonNull;

import coda.analysis.logic.State;
import coda.analysis.program.Activation;
import coda.analysis.program.BooleanProgram;
import coda.analysis.program.Edge;
import coda.analysis.program.Findings;
import coda.analysis.program.Location;
import coda.analysis.program.Procedure;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The tabulation algorithm of "Precise Interprocedural Dataflow Analysis via Graph Reachability".
 *
 * <p>As in Dijkstra's algorithm, the worklist gives out the path edge with the fewest steps first.
 * So the first way that is found to anything is a shortest one.
 */
public final class TabulationSolver {
  private record Entry(Procedure procedure, State state) {}

  private final BooleanProgram program;
  private final Map<Entry, ProcedureCall> frames = new HashMap<>();
  private final Map<PathEdge, PathEdge> shortest = new HashMap<>();
  private final Queue<PathEdge> worklist;
  private int queued;

  TabulationSolver(BooleanProgram program) {
    this(
        program,
        Comparator.comparingDouble(PathEdge::distance).thenComparingInt(visit -> visit.order));
  }

  private TabulationSolver(BooleanProgram program, Comparator<PathEdge> order) {
    this.program = program;
    this.worklist = new PriorityQueue<>(order);
  }

  /**
   * Finds the shortest way through one episode, unless that takes more than a number of visits.
   *
   * @param target where it fails, or null if it ends
   */
  public static Optional<PathEdge> retrace(
      BooleanProgram program, Findings.Episode episode, @Nullable Location target, long maxVisits) {
    return new TabulationSolver(program)
        .find(
            episode.activation(),
            episode.entry(),
            visit ->
                (target == null ? visit.isLast() : visit.location == target)
                    && visit.state.equals(episode.end()),
            maxVisits);
  }

  /**
   * Finds some way through an activation to a visit that passes a test, by a depth-first search.
   */
  public static Optional<PathEdge> findAny(
      BooleanProgram program,
      Activation activation,
      State entry,
      Predicate<PathEdge> isEnd,
      long maxVisits) {
    return new TabulationSolver(program, Comparator.comparingInt(visit -> -visit.order))
        .find(activation, entry, isEnd, maxVisits);
  }

  /** Hands over each visit that an activation can make from a state. */
  public static void explore(
      BooleanProgram program, Activation activation, State entry, Consumer<PathEdge> visitor) {
    TabulationSolver solver = new TabulationSolver(program);
    solver.begin(activation, entry, null, 0);
    for (PathEdge visit; (visit = solver.next()) != null; ) {
      visitor.accept(visit);
    }
  }

  private Optional<PathEdge> find(
      Activation activation, State entry, Predicate<PathEdge> isEnd, long maxVisits) {
    begin(activation, entry, null, 0);
    for (PathEdge visit; size() < maxVisits && (visit = next()) != null; ) {
      if (isEnd.test(visit)) {
        return Optional.of(visit);
      }
    }
    return Optional.empty();
  }

  /** Starts an activation, some steps into a run. */
  void begin(Activation activation, State state, @Nullable PathEdge after, double distance) {
    add(
        new PathEdge(
            new ProcedureCall(state, new ProcedureCall.Root(activation, after), distance),
            activation.procedure().entry));
  }

  int size() {
    return shortest.size();
  }

  /**
   * Takes the nearest visit that is left, and queues what follows from it. Returns null if there is
   * none.
   */
  @Nullable PathEdge next() {
    while (!worklist.isEmpty()) {
      PathEdge visit = worklist.remove();
      if (visit.order == requireNonNull(shortest.get(visit)).order) {
        visit.settled = true;
        step(visit);
        return visit;
      }
    }
    return null;
  }

  private void add(PathEdge visit) {
    program.budget.tick();
    PathEdge known = shortest.get(visit);
    if (known == null || (!known.settled && visit.steps < known.steps)) {
      visit.order = queued++;
      shortest.put(visit, visit);
      worklist.add(visit);
    }
  }

  private void step(PathEdge visit) {
    if (visit.location.isExit()) {
      visit.frame.exits.add(visit);
      visit.frame.callers.forEach(caller -> add(caller.call().returning(visit, caller.next())));
    }
    for (Edge edge : visit.location.edges) {
      if (edge instanceof Edge.Update update) {
        add(
            visit.after(
                update.assignment().change, update.assignment().applyTo(visit.state), edge.to()));
      } else if (program.holds(edge.guard(), visit.state)) {
        if (edge instanceof Edge.Call call) {
          call(visit, call);
        } else {
          add(visit.at(edge.to()));
        }
      }
    }
  }

  /**
   * A tail call within a recursion is a loop, and runs in the caller's frame. Summaries would pair
   * each of the loop's states with each other.
   */
  private void call(PathEdge visit, Edge.Call call) {
    Procedure callee = call.callee();
    if (call.to().isExit()
        && callee.recursion.get(0) == visit.location.procedure.recursion.get(0)) {
      add(visit.at(callee.entry));
      return;
    }
    ProcedureCall frame =
        frames.computeIfAbsent(
            new Entry(callee, visit.state),
            key -> {
              ProcedureCall fresh = new ProcedureCall(visit.state, visit, visit.distance());
              add(new PathEdge(fresh, callee.entry));
              return fresh;
            });
    frame.callers.add(new ProcedureCall.Caller(visit, call.to()));
    frame.exits.forEach(exit -> add(visit.returning(exit, call.to())));
  }
}
