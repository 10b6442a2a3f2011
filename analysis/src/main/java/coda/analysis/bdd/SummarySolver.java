package coda.analysis.bdd;

import coda.analysis.logic.Formula;
import coda.analysis.model.Edge;
import coda.analysis.model.Location;
import coda.analysis.model.Procedure;
import coda.context.Span;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The worklist over diagrams. It pushes sets along the edges of a model, and across a call by the
 * callee's summary, in the two phases of "Two Approaches to Interprocedural Data Flow Analysis":
 * first relations, from the callees up, to find the summaries; then sets, from the activations
 * down.
 */
final class SummarySolver {
  private final StateEncoding space;
  private final BddManager diagrams;
  private final BddMap<Procedure> summaries;

  SummarySolver(StateEncoding space) {
    this.space = space;
    this.diagrams = space.diagrams;
    this.summaries = new BddMap<>(diagrams);
    space.model.recursions.forEach(recursion -> untilStable(recursion, this::summarise));
  }

  int summaryOf(Procedure procedure) {
    return summaries.get(procedure);
  }

  /** Updates each procedure of a recursion, and again whenever one that it calls has grown. */
  private static void untilStable(List<Procedure> recursion, Predicate<Procedure> grows) {
    Map<Procedure, List<Procedure>> callers = new HashMap<>();
    recursion.forEach(
        caller ->
            caller
                .callees()
                .forEach(
                    callee -> callers.computeIfAbsent(callee, c -> new ArrayList<>()).add(caller)));
    Set<Procedure> stale = new LinkedHashSet<>();
    IntStream.range(0, recursion.size())
        .forEach(i -> stale.add(recursion.get(recursion.size() - 1 - i)));
    while (!stale.isEmpty()) {
      Procedure next = stale.iterator().next();
      stale.remove(next);
      if (grows.test(next)) {
        stale.addAll(callers.getOrDefault(next, List.of()));
      }
    }
  }

  private boolean summarise(Procedure procedure) {
    space.doing("summarising " + procedure.function.orElse("the app's code"));
    int before = diagrams.keep(summaryOf(procedure));
    BddMap<Location> entry = new BddMap<>(diagrams);
    entry.add(procedure.entry, space.unchanged(procedure.assigned));
    forward(
        entry,
        false,
        (location, relation) -> {
          if (location == procedure.exit) {
            summaries.add(procedure, space.summary(relation, procedure.assigned));
          }
        });
    diagrams.delRef(before);
    return summaryOf(procedure) != before;
  }

  /**
   * Pushes some sets as far as they go, and uses them up.
   *
   * @param descends whether they also enter the procedures that are called
   * @param observer is shown all that reaches each location, perhaps in parts
   */
  void forward(BddMap<Location> pending, boolean descends, ObjIntConsumer<Location> observer) {
    NavigableSet<Location> worklist =
        new TreeSet<>(Comparator.comparingInt(location -> location.rank));
    worklist.addAll(pending.keys());
    BddMap<Location> seen = new BddMap<>(diagrams);
    ObjIntConsumer<Location> send =
        (to, set) -> {
          if (pending.add(to, set)) {
            worklist.add(to);
          }
        };
    for (Location at; (at = worklist.pollFirst()) != null; diagrams.tidy()) {
      int set = pending.remove(at);
      if (at.recurs && !seen.add(at, set)) {
        continue;
      }
      observer.accept(at, set);
      for (Edge edge : at.edges) {
        int passing = diagrams.and(set, space.valueOf(edge.guard()));
        if (edge instanceof Edge.Call call) {
          send.accept(call.callee().entry, descends ? passing : BddManager.FALSE);
          passing = space.image(passing, summaryOf(call.callee()), call.callee().assigned);
        }
        send.accept(
            edge.to(),
            edge instanceof Edge.Update update
                ? space.assign(passing, update.assignment())
                : passing);
      }
    }
    seen.clear();
  }

  /** Returns, for each procedure, the states from which it can get to a failure at a place. */
  BddMap<Procedure> leadingTo(Span place) {
    BddMap<Procedure> doomed = new BddMap<>(diagrams);
    space.model.recursions.forEach(
        recursion -> untilStable(recursion, procedure -> backward(procedure, place, doomed)));
    return doomed;
  }

  private boolean backward(Procedure procedure, Span place, BddMap<Procedure> doomed) {
    BddMap<Location> sets = new BddMap<>(diagrams);
    for (boolean again = true; again; ) {
      again = false;
      for (int i = procedure.locations.size() - 1; i >= 0; i--) {
        Location at = procedure.locations.get(i);
        boolean grew =
            at.fails != Formula.FALSE
                && at.place().equals(place)
                && sets.add(at, space.valueOf(at.fails));
        for (Edge edge : at.edges) {
          grew |=
              sets.add(
                  at,
                  diagrams.and(
                      space.valueOf(edge.guard()), before(edge, sets.get(edge.to()), doomed)));
        }
        again |= grew && at.recurs;
        diagrams.tidy();
      }
    }
    boolean grew = doomed.add(procedure, sets.get(procedure.entry));
    sets.clear();
    return grew;
  }

  private int before(Edge edge, int after, BddMap<Procedure> doomed) {
    if (edge instanceof Edge.Call call) {
      return diagrams.or(
          doomed.get(call.callee()),
          after == BddManager.FALSE
              ? after
              : space.preimage(after, summaryOf(call.callee()), call.callee().assigned));
    }
    return edge instanceof Edge.Update update
        ? space.beforeAssigning(after, update.assignment())
        : after;
  }
}
