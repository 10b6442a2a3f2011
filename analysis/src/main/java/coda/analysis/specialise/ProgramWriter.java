package coda.analysis.specialise;

import coda.analysis.logic.Formula;
import coda.analysis.logic.VerificationBudget;
import coda.analysis.model.ContextEncoding;
import coda.analysis.program.Assignment;
import coda.analysis.program.Edge;
import coda.analysis.program.Location;
import coda.analysis.program.Procedure;
import coda.analysis.values.Value;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Adds locations and edges to the program of one round. */
final class ProgramWriter {
  private static final int MAX_LOCATIONS = 4_000_000;

  private final ContextEncoding context;
  private final VerificationBudget budget;

  /** The procedures that have more than free choices in them. */
  private final Set<Procedure> acting = new HashSet<>();

  private int locations;

  ProgramWriter(ContextEncoding context, VerificationBudget budget) {
    this.context = context;
    this.budget = budget;
  }

  /** Returns a location that belongs to no program, for code whose only point is its value. */
  static Location scratch() {
    return new Procedure(Optional.empty()).entry;
  }

  Location location(Procedure procedure) {
    budget.count(++locations, MAX_LOCATIONS, "location");
    return new Location(procedure);
  }

  /** Makes a procedure count as acting, as there is a call of it. */
  void keep(Procedure procedure) {
    acting.add(procedure);
  }

  boolean acts(Procedure procedure) {
    return acting.contains(procedure);
  }

  private Location add(Location from, Function<Location, Edge> edge) {
    Location to = location(from.procedure);
    from.edges.add(edge.apply(to));
    acting.add(from.procedure);
    return to;
  }

  void jump(Location from, Location to) {
    from.edges.add(new Edge.Step(Formula.TRUE, to));
  }

  /** Returns a location of its own for a dispatch, or for a loop's head. */
  Location branch(Location from) {
    return add(from, to -> new Edge.Step(Formula.TRUE, to));
  }

  /** Returns where the runs go on in which a formula holds. There may be none. */
  <T> List<Path<T>> assume(Location from, Formula guard, T value) {
    if (guard.isConstant()) {
      return guard == Formula.TRUE ? Path.of(from, value) : List.of();
    }
    return Path.of(add(from, to -> new Edge.Step(guard, to)), value);
  }

  Location assign(Location from, Assignment assignment) {
    return add(from, to -> new Edge.Update(assignment, to));
  }

  Location call(Location from, Procedure callee) {
    return add(from, to -> new Edge.Call(Formula.TRUE, callee, to));
  }

  Formula newFlag() {
    return context.variables.addFlag();
  }

  Location set(Location from, Formula flag, boolean value) {
    return assign(from, new Assignment(null).set(flag.variable, value));
  }

  /** Makes one path of all that carry equal values. */
  <T> List<Path<T>> join(List<Path<T>> paths) {
    if (paths.size() < 2) {
      return paths;
    }
    Map<T, Set<Location>> byValue = new LinkedHashMap<>();
    paths.forEach(
        path ->
            byValue.computeIfAbsent(path.value(), key -> new LinkedHashSet<>(2)).add(path.at()));
    List<Path<T>> joined = new ArrayList<>();
    byValue.forEach((value, ends) -> joined.add(new Path<>(meet(ends), value)));
    return joined;
  }

  /** Makes one path of all, and forgets what they carry. There is none if there were none. */
  <T> List<Path<Value>> joinAll(List<Path<T>> paths) {
    return join(Path.map(paths, value -> Value.Open.ANY));
  }

  private Location meet(Set<Location> ends) {
    Location first = ends.iterator().next();
    if (ends.size() == 1) {
      return first;
    }
    Location meeting = location(first.procedure);
    ends.forEach(end -> jump(end, meeting));
    return meeting;
  }

  /** Ends a procedure where some paths are. */
  void finish(Procedure procedure, List<? extends Path<?>> ends) {
    ends.forEach(end -> jump(end.at(), procedure.exit));
    procedure.layOut(location -> {});
  }
}
