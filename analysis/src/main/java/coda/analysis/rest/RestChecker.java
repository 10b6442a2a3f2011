package coda.analysis.rest;

import static java.util.Objects.requireNonNull;

import coda.analysis.bdd.LassoSearch;
import coda.analysis.explicit.PathEdge;
import coda.analysis.explicit.TabulationSolver;
import coda.analysis.ground.AbstractFact;
import coda.analysis.logic.Formula;
import coda.analysis.logic.OverBudgetException;
import coda.analysis.program.Activation;
import coda.analysis.program.BooleanProgram;
import coda.analysis.program.Checker;
import coda.analysis.program.FactUpdate;
import coda.analysis.program.Findings;
import coda.analysis.program.ProgramShape;
import coda.analysis.rest.ReactiveSystem.App;
import coda.analysis.rest.ReactiveSystem.Property;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Checks each property of a system, and each cycle of its triggering graph, on a slice of its own.
 * As in {@link coda.analysis.slice.SlicingChecker}, a slice grows for as long as it has a bad run
 * and leaves something out.
 */
public final class RestChecker {
  /** The search for the updates of one step may visit this many states. */
  private static final int MAX_VISITS = 20_000;

  /** A bad run of the program of one slice. */
  private record Found(List<Findings.Episode> episodes, int cycleStart) {}

  private final SystemIndex index;
  private final Checker checker;

  /** What each shape of program has been found to have. */
  private final Map<ProgramShape, Boolean> hasBadRun = new HashMap<>();

  /** Takes the checker for the invariant of one slice. */
  public RestChecker(ReactiveSystem system, Checker checker) {
    this.index = new SystemIndex(system);
    this.checker = checker;
  }

  /**
   * Returns a run that breaks a property, if there is one.
   *
   * @throws OverBudgetException at a counted limit
   */
  public Optional<Run> breaking(Property property) {
    return breaking(property, new Focus(index).follow(property.conjuncts()));
  }

  private Optional<Run> breaking(Property property, Focus focus) {
    while (true) {
      SystemSlice slice = new SystemSlice(index, focus, property.conjuncts(), List.of());
      property.app().ifPresent(slice::partOf);
      SchedulerEncoder scheduler = new SchedulerEncoder(slice);
      BooleanProgram program = scheduler.program(Optional.of(property));
      Supplier<Optional<Found>> search =
          () -> {
            Findings findings = new Findings();
            checker.check(program, findings);
            return findings.counterexamples.values().stream()
                .findAny()
                .map(found -> new Found(found.episodes(), found.episodes().size()));
          };
      ProgramShape shape = new ProgramShape(program, IntStream.empty());
      if (slice.omitted().isEmpty()) {
        return badRun(shape, search)
            .map(found -> runOf(scheduler, program, found, Optional.of(property)));
      }
      if (!isBad(shape, search)) {
        return Optional.empty();
      }
      Optional<Formula> cases = largeDisjunction(property, slice);
      if (cases.isPresent()) {
        return breakingByCases(property, cases.get(), focus);
      }
      refine(focus, slice);
    }
  }

  /** Finds a conjunct such as "a leak in some room", which is better taken one room at a time. */
  private static Optional<Formula> largeDisjunction(Property property, SystemSlice slice) {
    return property.conjuncts().stream()
        .filter(each -> each.kind == Formula.Kind.OR && slice.omitted().contains(each))
        .findFirst()
        .filter(gate -> !slice.standIns.containsKey(gate) || !slice.isTestedByCode(gate));
  }

  private Optional<Run> breakingByCases(Property property, Formula disjunction, Focus focus) {
    for (Formula option : disjunction.parts) {
      List<Formula> conjuncts =
          property.conjuncts().stream().map(each -> each == disjunction ? option : each).toList();
      Optional<Run> run =
          breaking(
              new Property(property.kind(), property.app(), property.goal(), conjuncts),
              focus.copy().follow(List.of(option)));
      if (run.isPresent()) {
        return run;
      }
    }
    return Optional.empty();
  }

  /**
   * Returns a run in which the apps never come to rest, if there is one.
   *
   * @throws OverBudgetException at a counted limit
   */
  public Optional<Run> endless() {
    return TriggeringGraph.cyclesOf(index).stream()
        .flatMap(cycle -> endless(cycle).stream())
        .findFirst();
  }

  private Optional<Run> endless(TriggeringGraph.Cycle cycle) {
    Focus focus = new Focus(index).follow(cycle.variables());
    while (true) {
      SystemSlice slice = new SystemSlice(index, focus, List.of(), cycle.handlers());
      SchedulerEncoder scheduler = new SchedulerEncoder(slice);
      BooleanProgram program = scheduler.program(Optional.empty());
      Predicate<Activation> settles =
          step -> !requireNonNull(scheduler.moves.get(step)).kind().isStimulus();
      Predicate<Activation> goesRound =
          step -> goesRound(requireNonNull(scheduler.moves.get(step)), cycle);
      Supplier<Optional<Found>> search =
          () ->
              LassoSearch.find(program, settles, goesRound)
                  .map(lasso -> new Found(lasso.episodes(), lasso.cycleStart()));
      IntStream roles =
          program.handlers.stream()
              .mapToInt(step -> goesRound.test(step) ? -1 : settles.test(step) ? -2 : -3);
      ProgramShape shape = new ProgramShape(program, roles);
      if (slice.omitted().isEmpty()) {
        return badRun(shape, search)
            .map(found -> runOf(scheduler, program, found, Optional.empty()));
      }
      if (!isBad(shape, search)) {
        return Optional.empty();
      }
      refine(focus, slice);
    }
  }

  private static boolean goesRound(Move move, TriggeringGraph.Cycle cycle) {
    return switch (move.kind()) {
      case REACT, CONTINUE -> cycle.handlers().contains(move.code().orElseThrow());
      case PUBLISH -> cycle.hasOutputs();
      default -> false;
    };
  }

  private boolean isBad(ProgramShape shape, Supplier<Optional<Found>> search) {
    return hasBadRun.computeIfAbsent(shape, key -> search.get().isPresent());
  }

  /** A run is of one program, so only a shape that has none spares the search. */
  private Optional<Found> badRun(ProgramShape shape, Supplier<Optional<Found>> search) {
    Optional<Found> found = hasBadRun.getOrDefault(shape, true) ? search.get() : Optional.empty();
    hasBadRun.put(shape, found.isPresent());
    return found;
  }

  /** A large gate brings in much, so it is opened only when no single variable is left to add. */
  private static void refine(Focus focus, SystemSlice slice) {
    List<Formula> single =
        slice.omitted().stream().filter(formula -> formula.kind == Formula.Kind.VARIABLE).toList();
    if (single.isEmpty()) {
      focus.open(slice.omitted());
    } else {
      focus.follow(single);
    }
  }

  private static Run runOf(
      SchedulerEncoder scheduler, BooleanProgram program, Found found, Optional<Property> broken) {
    List<Run.Step> steps = new ArrayList<>();
    for (Findings.Episode episode : found.episodes) {
      Move move = requireNonNull(scheduler.moves.get(episode.activation()));
      List<FactUpdate> updates =
          move.code().isEmpty()
              ? List.of()
              : TabulationSolver.retrace(program, episode, null, MAX_VISITS).stream()
                  .flatMap(end -> end.lastChanges(MAX_VISITS).stream())
                  .map(PathEdge.Made::change)
                  .toList();
      Map<App, Set<AbstractFact>> published = new LinkedHashMap<>();
      scheduler.published.forEach(
          (app, own) ->
              published.put(
                  app,
                  own.entrySet().stream()
                      .filter(each -> episode.end().get(each.getValue().variable))
                      .map(each -> each.getKey().fact())
                      .collect(Collectors.toCollection(LinkedHashSet::new))));
      steps.add(new Run.Step(move, updates, scheduler.slice.embed(episode.end()), published));
    }
    return new Run(steps, broken, found.cycleStart);
  }
}
