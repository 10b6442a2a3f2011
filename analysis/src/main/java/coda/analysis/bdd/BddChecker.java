package coda.analysis.bdd;

import coda.analysis.logic.Formula;
import coda.analysis.logic.State;
import coda.analysis.program.Activation;
import coda.analysis.program.BooleanProgram;
import coda.analysis.program.Findings;
import coda.analysis.program.Location;
import coda.analysis.program.Procedure;
import coda.context.DiagnosticException;
import coda.context.Span;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;

/**
 * Symbolic model checking, in three steps. It summarises each procedure as a relation, finds the
 * contexts that the handlers can reach, and pushes those down to each dispatch.
 */
public final class BddChecker {
  public final StateEncoding encoding;
  private final BooleanProgram program;
  private final BddManager bdds;
  private final SummarySolver summaries;

  /** The states of now, with the host in any. */
  private final int initial;

  /**
   * Summarises the model's procedures. This and each method may throw {@link DiagnosticException}
   * at a limit.
   */
  public BddChecker(BooleanProgram program) {
    this.program = program;
    this.encoding = new StateEncoding(program);
    this.bdds = encoding.bdds;
    this.summaries = new SummarySolver(encoding);
    this.initial = bdds.keep(encoding.agreeing(program.variables.ofApp, program.variables.now()));
  }

  /**
   * Adds a counterexample for each place that can fail. Those that need no handler come first, in
   * case a limit stops the rest.
   */
  public static void check(BooleanProgram program, Findings findings) {
    new BddChecker(program).explore(findings);
  }

  private void explore(Findings findings) {
    HandlerReachability reachability =
        new HandlerReachability(encoding, summaries, encoding.envelope, true);
    WitnessSearch witnesses = new WitnessSearch(encoding, summaries, reachability);
    WitnessSearch.Run none = new WitnessSearch.Run(List.of(), program.variables.now());
    check(initial, Stream.ofNullable(program.start).toList(), findings, witnesses, targets -> none);
    check(
        reachability.saturate((handler, reached) -> {}),
        program.handlers,
        findings,
        witnesses,
        witnesses::to);
  }

  /** Checks the invariants in some contexts, and some activations from them. */
  private void check(
      int contexts,
      List<Activation> activations,
      Findings findings,
      WitnessSearch witnesses,
      IntFunction<WitnessSearch.Run> runTo) {
    int states = bdds.keep(bdds.and(contexts, encoding.envelope));
    program.invariants.forEach(
        (invariant, broken) -> {
          if (findings.wants(invariant.span())
              && bdds.intersect(states, encoding.valueOf(broken))) {
            int targets = bdds.keep(bdds.and(states, encoding.valueOf(broken)));
            WitnessSearch.Run run = runTo.apply(targets);
            findings.counterexamples.put(
                invariant.span(),
                new Findings.Broken(
                    run.episodes(), invariant, witnesses.moveInto(targets, run.end())));
          }
        });
    Set<Span> failing = new LinkedHashSet<>();
    descend(
        activations,
        states,
        (location, set) -> {
          // Where a case is chosen may be a new formula, and evaluating one may collect garbage.
          bdds.keep(set);
          findings.reached(location, formula -> bdds.intersect(set, encoding.valueOf(formula)));
          bdds.delRef(set);
          if (bdds.intersect(set, encoding.valueOf(location.fails))) {
            failing.add(location.place());
          }
        });
    for (Span place : failing) {
      if (findings.wants(place)) {
        findings.counterexamples.put(place, trace(place, states, activations, witnesses, runTo));
      }
    }
  }

  private void descend(
      List<Activation> activations, int states, ObjIntConsumer<Location> observer) {
    encoding.startTask("checking each dispatch");
    BddMap<Location> entries = new BddMap<>(bdds);
    activations.forEach(activation -> entries.add(activation.procedure().entry, states));
    summaries.forward(entries, true, observer);
  }

  private Findings.Stuck trace(
      Span place,
      int states,
      List<Activation> activations,
      WitnessSearch witnesses,
      IntFunction<WitnessSearch.Run> runTo) {
    BddMap<Procedure> failing = summaries.leadingTo(place);
    int targets =
        bdds.keep(
            bdds.and(
                states,
                bdds.combine(
                    false,
                    activations.stream()
                        .mapToInt(activation -> failing.get(activation.procedure()))
                        .toArray())));
    WitnessSearch.Run run = runTo.apply(targets);
    State entry = witnesses.moveInto(targets, run.end());
    Activation last =
        activations.stream()
            .filter(
                activation -> bdds.intersect(exactly(entry), failing.get(activation.procedure())))
            .findFirst()
            .orElseThrow();
    failing.clear();

    Map<Location, State> ends = new LinkedHashMap<>();
    descend(
        List.of(last),
        exactly(entry),
        (location, set) -> {
          int stuck = bdds.and(set, encoding.valueOf(location.fails));
          if (stuck != BddManager.FALSE && location.place().equals(place)) {
            ends.putIfAbsent(location, encoding.nearest(stuck, entry));
          }
        });
    Map.Entry<Location, State> end =
        Collections.min(
            ends.entrySet(),
            Comparator.comparingInt(each -> each.getValue().differences(entry).cardinality()));
    List<Findings.Episode> episodes = new ArrayList<>(run.episodes());
    episodes.add(new Findings.Episode(last, entry, end.getValue()));
    return new Findings.Stuck(episodes, end.getKey());
  }

  private int exactly(State state) {
    return bdds.and(
        encoding.agreeing(program.variables.ofApp, state),
        encoding.agreeing(program.variables.ofHost, state));
  }

  /**
   * Returns, kept, the states of the host in which something can go wrong.
   *
   * @param hosts the states that the host may be in, kept
   * @param hostMoves whether it goes from any of them to any other, or stays in one for good
   */
  public int unsafeHosts(int hosts, boolean hostMoves) {
    BitSet notOfHost = (BitSet) program.variables.ofApp.clone();
    notOfHost.or(program.movedByTime());
    int allowed =
        program.movedByTime().isEmpty() ? hosts : bdds.keep(bdds.and(hosts, encoding.envelope));
    BddMap<BooleanProgram> unsafe = new BddMap<>(bdds);
    int atRest =
        new HandlerReachability(encoding, summaries, allowed, hostMoves)
            .saturate((handler, reached) -> {});
    ObjIntConsumer<Formula> note =
        (wrong, set) ->
            unsafe.add(program, encoding.free(bdds.and(set, encoding.valueOf(wrong)), notOfHost));
    descend(
        Stream.ofNullable(program.start).toList(),
        bdds.and(initial, allowed),
        (location, set) -> note.accept(location.fails, set));
    descend(
        program.handlers,
        bdds.and(atRest, allowed),
        (location, set) -> note.accept(location.fails, set));
    program
        .invariants
        .values()
        .forEach(broken -> note.accept(broken, bdds.and(bdds.or(initial, atRest), allowed)));
    return unsafe.get(program);
  }
}
