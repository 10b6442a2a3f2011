package coda.analysis.slice;

import coda.analysis.logic.Formula;
import coda.analysis.program.BooleanProgram;
import coda.analysis.program.Checker;
import coda.analysis.program.Findings;
import coda.analysis.program.ProgramShape;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Checks each dispatch, and each way to break an invariant, on a slice of its own.
 *
 * <p>This is localisation reduction, as in "Computer-Aided Verification of Coordinating Processes".
 * A slice starts with only the variables that the failure itself mentions. If it is safe, so is the
 * program. If its counterexample is not one of the program, it takes in the variables that its
 * branches test, and tries again.
 *
 * <p>Where slices stop being small, or cannot settle the question, the program is checked whole.
 *
 * @param inner checks a slice, or the whole
 */
public record SlicingChecker(Checker inner) implements Checker {

  /** All slices together may be this many times as large as the program. */
  private static final int MAX_OVERLAP = 400;

  /** A slice that is refined more often than this is checked only once it lacks nothing. */
  private static final int MAX_CHECKED_REFINEMENTS = 4;

  /**
   * At most this many counterexamples are tried on the whole program while their slice still lacks
   * something.
   */
  private static final int MAX_EARLY_LIFTS = 16;

  private static final int VISITS_PER_LOCATION = 8;

  /**
   * Once one failure is known, the search of the whole for others gets the limits divided by this.
   */
  private static final int FURTHER_FAILURES_DIVISOR = 8;

  @Override
  public void check(BooleanProgram program, Findings findings) {
    if (!new Run(program, findings, inner).settlesAll()) {
      program.budget.divideLimitsBy(
          findings.counterexamples.isEmpty() ? 1 : FURTHER_FAILURES_DIVISOR);
      inner.check(program, findings);
    }
  }

  /** Tells whether slices alone prove a program safe. The whole is never checked. */
  public boolean proves(BooleanProgram program, Findings findings) {
    return new Run(program, findings, inner).settlesAll() && findings.counterexamples.isEmpty();
  }

  private static final class Run {
    private final BooleanProgram program;
    private final Findings findings;
    private final Checker inner;
    private final Dependences dependences;
    private final long size;
    private final Set<ProgramShape> safeShapes = new HashSet<>();
    private long work;
    private int earlyLifts;

    Run(BooleanProgram program, Findings findings, Checker inner) {
      this.program = program;
      this.findings = findings;
      this.inner = inner;
      this.dependences = new Dependences(program);
      this.size = program.locations().count();
    }

    /** Tells whether each place has been found safe, or has a counterexample. */
    boolean settlesAll() {
      boolean settled = true;
      for (Criterion criterion : criteria()) {
        settled &= work <= MAX_OVERLAP * size && settles(criterion);
      }
      if (settled) {
        // Slices do not say which cases are taken. One that the rules leave possible counts as
        // taken.
        program
            .locations()
            .forEach(location -> findings.reached(location, formula -> formula != Formula.FALSE));
      }
      return settled;
    }

    /** Failures that mention the same variables share a criterion. */
    private Collection<Criterion> criteria() {
      Map<List<Integer>, Criterion> criteria = new LinkedHashMap<>();
      BiConsumer<Formula, Consumer<Criterion>> add =
          (failure, check) -> {
            program.budget.tick();
            Criterion criterion = new Criterion();
            criterion.follow(List.of(failure), dependences);
            check.accept(criterion);
            work += criterion.openedGates.size();
            criteria.merge(List.copyOf(criterion.variables), criterion, Criterion::absorb);
          };
      program.invariants.forEach(
          (invariant, broken) ->
              broken
                  .flattened(Formula.Kind.OR)
                  .forEach(
                      way ->
                          add.accept(
                              way,
                              criterion ->
                                  criterion.violations.put(
                                      invariant, new ArrayList<>(List.of(way))))));
      program
          .locations()
          .filter(location -> location.fails != Formula.FALSE)
          .forEach(
              location ->
                  add.accept(location.fails, criterion -> criterion.dispatches.add(location)));
      return criteria.values();
    }

    private boolean settles(Criterion criterion) {
      for (int refinements = 0; criterion.isWantedBy(findings); refinements++) {
        if (2 * criterion.variables.size() > program.variables.count()
            || work > MAX_OVERLAP * size) {
          return false;
        }
        Slice slice = new Slice(dependences, criterion);
        work += slice.size();
        boolean complete = slice.omitted().isEmpty();
        if (complete || refinements <= MAX_CHECKED_REFINEMENTS) {
          ProgramShape shape = new ProgramShape(slice.program, IntStream.empty());
          Findings local = new Findings();
          if (!safeShapes.contains(shape)) {
            inner.check(slice.program, local);
          }
          if (local.counterexamples.isEmpty()) {
            safeShapes.add(shape);
            return true;
          }
          if (complete || earlyLifts++ < MAX_EARLY_LIFTS) {
            CounterexampleLifter lifter =
                new CounterexampleLifter(program, slice, VISITS_PER_LOCATION * size);
            local.counterexamples.forEach(
                (place, found) ->
                    lifter
                        .lift(found)
                        .ifPresent(lifted -> findings.counterexamples.put(place, lifted)));
          }
          if (complete) {
            return findings.counterexamples.keySet().containsAll(local.counterexamples.keySet());
          }
        }
        // A large gate brings in much, so it is opened only when no single variable is left to add.
        List<Formula> single =
            slice.omitted().stream()
                .filter(formula -> formula.kind == Formula.Kind.VARIABLE)
                .toList();
        criterion.follow(single.isEmpty() ? slice.omitted() : single, dependences);
      }
      return true;
    }
  }
}
