package coda.analysis.rest;

import static java.util.Objects.requireNonNull;

import coda.analysis.ground.AbstractFact;
import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.State;
import coda.analysis.logic.TruthBounds;
import coda.analysis.program.Activation;
import coda.analysis.program.BooleanProgram;
import coda.analysis.program.Monitor;
import coda.analysis.program.Procedure;
import coda.analysis.program.StateVariables;
import coda.analysis.rest.ReactiveSystem.App;
import coda.analysis.rest.ReactiveSystem.EventQueue;
import coda.analysis.rest.ReactiveSystem.Output;
import coda.analysis.rest.ReactiveSystem.Reaction;
import coda.analysis.rest.ReactiveSystem.View;
import coda.analysis.slice.ProcedureSlicer;
import coda.analysis.slice.Projection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * The handlers, monitors and outputs of a system that can change what a {@link Focus} follows, over
 * variables of their own. A step of any other part changes nothing here, so the slice has at least
 * the runs of the whole.
 *
 * <p>What they test and the focus lacks is left out, in one of two ways. A large gate that stands
 * still while apps settle, such as "no motion in any room", becomes one variable that the host
 * sets. Anything else may go either way, and a view that depends on it is always stale.
 */
final class SystemSlice {
  /** What is kept of one app. */
  static final class Part {
    final App app;
    final Map<Activation, Procedure> code = new LinkedHashMap<>();

    /** The triggers of the reactions among its activations. */
    final Map<Activation, View> triggers = new LinkedHashMap<>();

    final Map<Output, View> published = new LinkedHashMap<>();
    final Clocks clocks = new Clocks();

    private Part(App app) {
      this.app = app;
    }
  }

  /** The monitors and watches that are kept of an app, or of the host. */
  static final class Clocks {
    final List<Monitor> monitors = new ArrayList<>();
    final List<NavigableMap<Duration, Formula>> watchedFor = new ArrayList<>();
  }

  final SystemIndex index;
  final FormulaFactory formulas;
  final StateVariables variables;

  /** The variables that the host sets as it likes. */
  final List<Formula> free = new ArrayList<>();

  /** Those of them that stand in for a gate. */
  final Map<Formula, Formula> standIns = new LinkedHashMap<>();

  final List<Formula> constraints;
  final List<Output> outputs = new ArrayList<>();
  final Clocks hostClocks = new Clocks();
  final List<Formula> conditions;

  /** The variables that may have either value at first. */
  final Set<Formula> unknownAtFirst = new HashSet<>();

  /** Whether steps that are left out can give an app something to do. */
  boolean isLoose;

  private final Map<Integer, Formula> copies = new LinkedHashMap<>();
  private final NavigableMap<Integer, Part> parts = new TreeMap<>();
  private final Projection projection;
  private final Set<Formula> testedByCode;

  /**
   * Makes the slice for a focus.
   *
   * @param tested the conditions that are to be tested besides the system's own
   * @param wanted the handlers that are kept even if they change nothing
   */
  SystemSlice(SystemIndex index, Focus focus, List<Formula> tested, Collection<Activation> wanted) {
    this.index = index;
    BooleanProgram whole = index.system.code();
    this.formulas = new FormulaFactory(whole.budget);
    this.variables = new StateVariables(formulas);
    this.projection = new Projection(formulas, copies, focus.openedGates, this::standIn);
    focus.variables.forEach(
        variable -> copies.put(variable, variables.addStateCopy(whole.variables, variable)));
    Set<Formula> assumed = new LinkedHashSet<>();
    Set<Integer> seen = new HashSet<>();
    for (int variable : focus.variables) {
      if (index.isFree(variable)) {
        free.add(copyOf(variable));
        assumed.addAll(index.dependences.constraintsOn(variable));
      } else if (!seen.contains(variable)) {
        index.groupOf(variable).forEach(seen::add);
        keepWhatWrites(variable);
      }
    }
    keepCode(wanted);
    this.testedByCode = Set.copyOf(projection.omitted);
    this.constraints = assumed.stream().map(projection::of).toList();
    this.conditions = tested.stream().map(projection::of).toList();
    free.addAll(standIns.values());
  }

  private Optional<Formula> standIn(Formula gate) {
    return index.isSteady(gate)
        ? Optional.of(standIns.computeIfAbsent(gate, key -> variables.add(false, null, false)))
        : Optional.empty();
  }

  private void keepWhatWrites(int variable) {
    SystemIndex.Owned<Monitor> monitor = index.monitors.get(variable);
    SystemIndex.Owned<NavigableMap<Duration, Formula>> watch = index.watches.get(variable);
    Output output = index.outputs.get(variable);
    if (monitor != null) {
      clocksOf(monitor.app()).monitors.add(copyOf(monitor.part()));
    } else if (watch != null) {
      clocksOf(watch.app()).watchedFor.add(copyOf(watch.part()));
    } else if (output != null) {
      outputs.add(output);
      output
          .sources()
          .forEach(source -> partOf(source.app()).published.put(output, copyOf(source.view())));
    }
  }

  private void keepCode(Collection<Activation> wanted) {
    ProcedureSlicer slicer =
        new ProcedureSlicer(
            index.dependences,
            copies,
            projection,
            wanted.stream().map(each -> each.procedure().entry).toList(),
            List.of());
    for (Activation activation : slicer.activations()) {
      Part part = partOf(requireNonNull(index.owners.get(activation)));
      part.code.put(activation, slicer.copyOf(activation.procedure()));
      Reaction reaction = index.reactions.get(activation);
      if (reaction != null) {
        part.triggers.put(activation, copyOf(reaction.trigger()));
      }
      EventQueue queue = index.queues.get(activation);
      isLoose |= queue != null && projection.of(queue.queued()) == Formula.TRUE;
    }
  }

  private Monitor copyOf(Monitor monitor) {
    isLoose |= !projection.isFaithful(monitor.atom());
    // The memory of a region is not told apart by its values.
    monitor.memory().stream()
        .filter(
            bit ->
                requireNonNull(index.dependences.hostVariableOf(bit.variable))
                    .memory()
                    .filter(AbstractFact::isGround)
                    .isEmpty())
        .forEach(bit -> unknownAtFirst.add(copyOf(bit.variable)));
    return new Monitor(
        projection.of(monitor.atom()),
        copyOf(monitor.heldFor()),
        copyOf(monitor.heldWithin()),
        monitor.watchedFor().stream().map(this::copyOf).toList());
  }

  private NavigableMap<Duration, Formula> copyOf(NavigableMap<Duration, Formula> times) {
    NavigableMap<Duration, Formula> kept = new TreeMap<>();
    times.forEach((time, bit) -> copyIfKept(bit).ifPresent(copy -> kept.put(time, copy)));
    return kept;
  }

  private View copyOf(View view) {
    Formula stale = projection.of(view.stale());
    for (Output output : index.outputsRead.getOrDefault(view.stale().variable, List.of())) {
      if (copyIfKept(output.variable()).isEmpty()) {
        projection.omitted.add(output.variable());
        stale = Formula.TRUE;
      }
    }
    stale = projection.isFaithful(view.truth()) ? stale : Formula.TRUE;
    isLoose |= stale == Formula.TRUE;
    return new View(projection.of(view.truth()), stale, view.readsHost());
  }

  Formula copyOf(int variable) {
    return requireNonNull(copies.get(variable));
  }

  Optional<Formula> copyIfKept(Formula variable) {
    return Optional.ofNullable(copies.get(variable.variable));
  }

  /** Returns where a flag is set, and may be. */
  TruthBounds boundsOf(Formula flag) {
    return projection.of(TruthBounds.exactly(flag));
  }

  private Clocks clocksOf(Optional<App> app) {
    return app.map(each -> partOf(each).clocks).orElse(hostClocks);
  }

  Part partOf(App app) {
    return parts.computeIfAbsent(index.positionOf(app), key -> new Part(app));
  }

  /**
   * Tells whether an app is deployed by a step of its own, at any rest. One that is alone needs
   * that only if the host remembers something, since otherwise one change leads to any of its
   * states.
   */
  boolean isDeployedLater(App app) {
    return app.phase() == ReactiveSystem.Phase.NEW
        && (index.system.isTogether() || !hostClocks.monitors.isEmpty());
  }

  /** Returns the apps of which something is kept, in the order of their turns. */
  List<Part> parts() {
    return List.copyOf(parts.values());
  }

  /** Returns the variables and gates of the whole that this tests and does without. */
  Set<Formula> omitted() {
    return projection.omitted;
  }

  /** Tells whether a gate that is left out is tested by a part of the system. */
  boolean isTestedByCode(Formula gate) {
    return testedByCode.contains(gate);
  }

  /** Returns a state of the whole system. What the slice does not follow is as it is now. */
  State embed(State state) {
    BitSet bits = index.system.code().variables.now().bits();
    copies.forEach((variable, copy) -> bits.set(variable, state.get(copy.variable)));
    return State.of(bits);
  }
}
