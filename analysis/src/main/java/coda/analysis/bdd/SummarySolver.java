package coda.analysis.bdd;

import coda.analysis.logic.Formula;
import coda.analysis.program.Edge;
import coda.analysis.program.Location;
import coda.analysis.program.Procedure;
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
 * The functional approach of "Two Approaches to Interprocedural Data Flow Analysis", over BDDs.
 *
 * <p>First it summarises each procedure as a relation between entry and exit, from the callees up.
 * Then it can push sets of states down from the activations, and across each call by its summary.
 */
final class SummarySolver {
  private final StateEncoding encoding;
  private final BddManager bdds;
  private final BddMap<Procedure> summaries;

  SummarySolver(StateEncoding encoding) {
    this.encoding = encoding;
    this.bdds = encoding.bdds;
    this.summaries = new BddMap<>(bdds);
    encoding
        .program
        .calls
        .recursions()
        .forEach(recursion -> untilStable(recursion, this::summarise));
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
    encoding.startTask("summarising " + procedure.function.orElse("the app's code"));
    int before = bdds.keep(summaryOf(procedure));
    BddMap<Location> entry = new BddMap<>(bdds);
    entry.add(procedure.entry, encoding.unchanged(procedure.assigned));
    forward(
        entry,
        false,
        (location, relation) -> {
          if (location == procedure.exit) {
            summaries.add(procedure, encoding.summary(relation, procedure.assigned));
          }
        });
    bdds.delRef(before);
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
    BddMap<Location> seen = new BddMap<>(bdds);
    ObjIntConsumer<Location> send =
        (to, set) -> {
          if (pending.add(to, set)) {
            worklist.add(to);
          }
        };
    for (Location at; (at = worklist.pollFirst()) != null; bdds.collectGarbage()) {
      encoding.program.budget.tick();
      encoding.program.budget.tick();
      int set = pending.remove(at);
      if (at.recurs && !seen.add(at, set)) {
        continue;
      }
      observer.accept(at, set);
      for (Edge edge : at.edges) {
        int passing = bdds.and(set, encoding.valueOf(edge.guard()));
        if (edge instanceof Edge.Call call) {
          send.accept(call.callee().entry, descends ? passing : BddManager.FALSE);
          passing = encoding.image(passing, summaryOf(call.callee()), call.callee().assigned);
        }
        send.accept(
            edge.to(),
            edge instanceof Edge.Update update
                ? encoding.assign(passing, update.assignment())
                : passing);
      }
    }
    seen.clear();
  }

  /** Returns, for each procedure, the states from which it can get to a failure at a place. */
  BddMap<Procedure> leadingTo(Span place) {
    BddMap<Procedure> failing = new BddMap<>(bdds);
    encoding
        .program
        .calls
        .recursions()
        .forEach(
            recursion -> untilStable(recursion, procedure -> backward(procedure, place, failing)));
    return failing;
  }

  private boolean backward(Procedure procedure, Span place, BddMap<Procedure> failing) {
    BddMap<Location> sets = new BddMap<>(bdds);
    for (boolean again = true; again; ) {
      again = false;
      for (int i = procedure.locations.size() - 1; i >= 0; i--) {
        Location at = procedure.locations.get(i);
        boolean grew =
            at.fails != Formula.FALSE
                && at.place().equals(place)
                && sets.add(at, encoding.valueOf(at.fails));
        for (Edge edge : at.edges) {
          grew |=
              sets.add(
                  at,
                  bdds.and(
                      encoding.valueOf(edge.guard()), before(edge, sets.get(edge.to()), failing)));
        }
        again |= grew && at.recurs;
        bdds.collectGarbage();
      }
    }
    boolean grew = failing.add(procedure, sets.get(procedure.entry));
    sets.clear();
    return grew;
  }

  private int before(Edge edge, int after, BddMap<Procedure> failing) {
    if (edge instanceof Edge.Call call) {
      return bdds.or(
          failing.get(call.callee()),
          after == BddManager.FALSE
              ? after
              : encoding.preimage(after, summaryOf(call.callee()), call.callee().assigned));
    }
    return edge instanceof Edge.Update update
        ? encoding.beforeAssigning(after, update.assignment())
        : after;
  }
}
