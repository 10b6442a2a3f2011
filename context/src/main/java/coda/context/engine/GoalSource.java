package coda.context.engine;

import coda.context.DiagnosticException;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Where one goal gets its facts: from whole relations, or from a {@link DemandProgram}.
 *
 * <p>Whole relations come first, as all goals share them. When a stratum outgrows its {@link
 * Deferral} or passes the limit on facts, the goal goes on without it if {@link MagicSets} can
 * avoid it. If the demand fails in turn, whole relations have the last word, so an error is always
 * about the rules as they are written.
 */
final class GoalSource {
  static final Set<String> ERRORS_OF_DEMAND =
      Set.of("overflow", "too-many-facts", "too-large-value");

  /** The goal as it is asked, with its join and the relations that it reads. */
  static final class Reading {
    final Goal goal;
    final JoinPlan plan;
    final Relation[] relations;

    Reading(Goal goal, JoinPlanner.Scope scope, List<Term> seed, List<Term> results) {
      this.goal = goal;
      this.plan =
          new JoinPlan(
              scope.withViewsFor(goal), RowVisibility.CURRENT, seed, goal::literals, results);
      this.relations = goal.predicates().stream().map(scope.relations()).toArray(Relation[]::new);
    }
  }

  private final JoinPlanner.Scope scope;
  private final Goal goal;
  private final List<Term> seed;
  private final List<Term> results;
  private final Reading whole;
  private final List<Stratum> deferred = new ArrayList<>(0);
  private final Narrowing narrowing;
  private final Consumer<Stratum> attempt;
  private Reading reading;
  private @Nullable DemandProgram program;

  /** The error of the stratum that passed the limit in this refresh, if any did. */
  private @Nullable DiagnosticException limitError;

  GoalSource(JoinPlanner.Scope scope, Goal goal, List<Term> seed, List<Term> results) {
    this.scope = scope;
    this.goal = goal;
    this.seed = seed;
    this.results = results;
    this.whole = new Reading(goal, scope, seed, results);
    this.reading = whole;
    this.narrowing = new Narrowing(whole, seed, results);
    this.attempt = Deferral.attempting(this::defer).andThen(stratum -> narrowing.noteUpdate());
  }

  /** Returns what the last {@link #refresh} brought up to date. */
  Reading reading() {
    return reading;
  }

  /** Brings up to date all the facts that the goal needs for some inputs. They may stay packed. */
  void refresh(List<Constant> inputs) {
    if (program == null) {
      Reading narrowed = narrowing.refresh(inputs);
      reading = narrowed == null ? whole : narrowed;
      if (narrowed != null) {
        return;
      }
    }
    limitError = null;
    if (program != null && isWholeDue(program.hasAnswered(scope.constants().idsOf(inputs)))) {
      readWhole();
    }
    boolean done = false;
    while (!done) {
      try {
        done = program == null ? refreshAll(whole.relations) : refreshOnDemand(program, inputs);
      } catch (Deferral.Deferred e) {
        limitError = e.limitError == null ? limitError : e.limitError;
        rewrite();
      }
    }
  }

  private boolean isWholeDue(boolean isAnswered) {
    return deferred.stream()
        .allMatch(each -> isAnswered ? each.isMaintained() : !each.deferral.isInForce());
  }

  private boolean refreshAll(Relation[] relations) {
    for (Relation relation : relations) {
      Stratum.refreshPacked(relation, attempt);
    }
    return true;
  }

  /** Returns false if it has changed the plan instead. */
  private boolean refreshOnDemand(DemandProgram demand, List<Constant> inputs) {
    refreshAll(demand.rewriting.reads.values().toArray(Relation[]::new));
    if (demand.rewriting.leads.stream().anyMatch(lead -> lead.count() > maxLeadRows(deferred))) {
      rewrite();
      return false;
    }
    try {
      long rows = demand.answer(scope.constants().idsOf(inputs));
      deferred.forEach(stratum -> stratum.deferral.noteDerivedOnDemand(rows));
      return true;
    } catch (DiagnosticException e) {
      if (!ERRORS_OF_DEMAND.contains(e.diagnostics().get(0).code())) {
        throw e;
      }
      if (demand.forgetInputs()) {
        return false;
      }
      readWhole();
      if (limitError != null) {
        throw limitError;
      }
      Arrays.stream(whole.relations).forEach(Stratum::refresh);
      return true;
    }
  }

  /** Defers a stratum if the goal can avoid it, and tells whether it can. */
  private boolean defer(Stratum stratum) {
    return !deferred.contains(stratum)
        && !rewritingWithout(stratum).unavoided.contains(stratum)
        && deferred.add(stratum);
  }

  /** Returns how the goal would be rewritten if one more stratum were deferred. */
  MagicSets rewritingWithout(Stratum stratum) {
    List<Stratum> more = new ArrayList<>(deferred);
    more.add(stratum);
    return rewritingFor(more);
  }

  /** Plans the goal without the deferred strata, less those that it can no longer avoid. */
  private void rewrite() {
    MagicSets rewriting = rewritingFor(deferred);
    while (deferred.removeIf(rewriting.unavoided::contains)) {
      rewriting = rewritingFor(deferred);
    }
    closeProgram();
    if (!deferred.isEmpty()) {
      program =
          new DemandProgram(
              rewriting, scope.constants(), scope.budget(), scope.budget().maxDerived);
      reading = new Reading(rewriting.goal, program.scope, seed, results);
    }
  }

  private MagicSets rewritingFor(List<Stratum> strata) {
    return new MagicSets(goal, seed.size(), scope.relations(), strata, maxLeadRows(strata));
  }

  private static long maxLeadRows(List<Stratum> strata) {
    return strata.stream().anyMatch(each -> each.deferral.hasPassedLimit())
        ? Long.MAX_VALUE
        : MagicSets.FEW_ROWS;
  }

  private void readWhole() {
    deferred.clear();
    closeProgram();
  }

  private void closeProgram() {
    if (program != null) {
      program.close();
    }
    program = null;
    reading = whole;
  }
}
