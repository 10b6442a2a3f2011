package coda.context.engine;

import coda.context.DiagnosticException;
import coda.context.syntax.Constant;
import coda.context.syntax.Literal;
import coda.context.syntax.Term;
import coda.support.GraphAlgorithms;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Moves a goal that is asked again and again from whole relations to a {@link DemandProgram}, so
 * that changes to facts which it does not demand cost next to nothing.
 *
 * <p>It is the ski-rental rule again: the goal first pays for about as many updates as the move
 * costs. It moves back if the demand grows large, or if anyone else updates the whole relations, as
 * sharing those is cheaper. Each try doubles the wait for the next.
 *
 * <p>Rules that can fail are never narrowed, so no error depends on when the move was made.
 */
final class Narrowing {
  private static final long FIRST_WAIT = 2000;

  /** The demand may have one row for this many of the whole relations. */
  private static final int SAVING = 8;

  private static final long MIN_DEMAND_ROWS = 100;

  /** A program, with the strata that it stands in for and how often those had been updated. */
  private record Narrowed(
      DemandProgram program, GoalSource.Reading reading, List<Stratum> replaced, long updates) {}

  private final GoalSource.Reading whole;
  private final List<Term> seed;
  private final List<Term> results;
  private long paidUpdates;
  private long wait = FIRST_WAIT;
  private @Nullable Narrowed narrowed;

  Narrowing(GoalSource.Reading whole, List<Term> seed, List<Term> results) {
    this.whole = whole;
    this.seed = seed;
    this.results = results;
  }

  /** Notes that the goal has had a whole stratum updated. */
  void noteUpdate() {
    paidUpdates++;
  }

  /** Returns a reading that is up to date for some inputs, or null if the goal is not narrowed. */
  GoalSource.@Nullable Reading refresh(List<Constant> inputs) {
    if (paidUpdates >= wait) {
      narrowed = narrow();
      paidUpdates = 0;
      wait *= 2;
    }
    Narrowed present = narrowed;
    if (present == null) {
      return null;
    }
    if (updatesOf(present.replaced) == present.updates && answers(present, inputs)) {
      return present.reading;
    }
    present.program.close();
    narrowed = null;
    return null;
  }

  private boolean answers(Narrowed present, List<Constant> inputs) {
    int[] given = whole.plan.scope.constants().idsOf(inputs);
    try {
      if (!present.program.hasAnswered(given)) {
        present.program.answer(given);
      }
      for (Relation relation : present.reading.relations) {
        Stratum.refresh(relation);
      }
      return true;
    } catch (DiagnosticException e) {
      if (!GoalSource.ERRORS_OF_DEMAND.contains(e.diagnostics().get(0).code())) {
        throw e;
      }
      return false;
    }
  }

  private @Nullable Narrowed narrow() {
    Set<Stratum> beneath =
        GraphAlgorithms.reachable(
            producersOf(Arrays.stream(whole.relations)),
            stratum -> producersOf(stratum.inputs.values().stream().map(input -> input.relation)));
    long maxRows = beneath.stream().mapToLong(stratum -> stratum.deferral.rows()).sum() / SAVING;
    if (maxRows < MIN_DEMAND_ROWS
        || maxRows > paidUpdates
        || !beneath.stream().allMatch(Narrowing::isSure)) {
      return null;
    }
    JoinPlanner.Scope scope = whole.plan.scope;
    MagicSets rewriting =
        new MagicSets(whole.goal, seed.size(), scope.relations(), beneath, /* maxLeadRows= */ -1);
    if (!rewriting.unavoided.isEmpty()) {
      return null;
    }
    DemandProgram program =
        new DemandProgram(rewriting, scope.constants(), scope.budget(), maxRows);
    List<Stratum> replaced = List.copyOf(beneath);
    return new Narrowed(
        program,
        new GoalSource.Reading(rewriting.goal, program.scope, seed, results),
        replaced,
        updatesOf(replaced));
  }

  private static List<Stratum> producersOf(Stream<Relation> relations) {
    return relations.map(relation -> relation.producer).filter(Objects::nonNull).toList();
  }

  /** Tells whether a stratum has been derived, and computes no value that could overflow. */
  private static boolean isSure(Stratum stratum) {
    return stratum.isMaintained()
        && stratum.rules.stream()
            .flatMap(rule -> rule.source.body().literals().stream())
            .allMatch(
                literal ->
                    literal instanceof Literal.Match
                        || (literal instanceof Literal.Compare compare && !compare.computes()));
  }

  private static long updatesOf(List<Stratum> strata) {
    long updates = 0;
    for (Stratum stratum : strata) {
      updates += stratum.updates;
    }
    return updates;
  }
}
