package coda.analysis;

import coda.analysis.ground.AbstractFact;
import coda.analysis.logic.State;
import coda.analysis.logic.TruthBounds;
import coda.analysis.model.BooleanProgram;
import coda.analysis.model.FiniteDomainVariable;
import coda.context.DiagnosticException;
import coda.context.engine.Transaction;
import coda.context.explain.ExplanationSummary;
import coda.context.explain.Prover;
import coda.context.explain.Refuter;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Term;
import coda.support.Prose;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Puts the real databases in one state of a model, so that the Datalog engine can explain goals
 * there. Closing puts them back.
 */
final class StateMaterializer implements AutoCloseable {
  private final BooleanProgram model;
  private final Transaction host;
  private final Transaction app;

  /**
   * The app's cells that hold computed values or may have been retracted, and so are not in the
   * database.
   */
  private final Map<AbstractFact, String> unclear = new LinkedHashMap<>();

  /** The host's cells that stand for many values, of which the database has an example. */
  private final List<AbstractFact> sampled = new ArrayList<>();

  StateMaterializer(BooleanProgram model, State state) {
    this.model = model;
    this.host = new Transaction(model.subject.host().database());
    this.app = new Transaction(model.linked);
    List<FiniteDomainVariable> dials = model.host.dials();
    dials.forEach(dial -> dial.factsAt(dial.present).forEach(host::retract));
    for (FiniteDomainVariable dial : dials) {
      dial.factsAt(dial.positionIn(state)).forEach(host::tell);
      dial.positions
          .get(dial.positionIn(state))
          .filter(cell -> !cell.isGround())
          .ifPresent(sampled::add);
    }
    model.facts.forEachFollowed(
        (cell, truth) -> {
          boolean sure = model.holds(truth.sure(), state);
          if (model.holds(truth.may(), state) && !(sure && cell.isGround())) {
            unclear.put(cell, (sure ? "" : "maybe ") + cell);
          } else if (sure) {
            app.tell(cell.example(null));
          } else if (cell.isGround()) {
            app.retract(cell.example(null));
          }
        });
  }

  /**
   * Says in one line why a goal holds here, or does not, or what it depends on that is not known.
   */
  String explain(Goal goal, TruthBounds truth, State state, boolean expected) {
    Set<Predicate> beneath = model.linked.rules().beneath(goal.predicates());
    Set<String> causes = new LinkedHashSet<>();
    goal.literals().stream()
        .flatMap(literal -> literal.leaves().stream())
        .filter(Term.Splice.class::isInstance)
        .forEach(splice -> causes.add(splice.toString()));
    unclear.entrySet().stream()
        .filter(entry -> beneath.contains(entry.getKey().predicate()))
        .limit(3)
        .forEach(entry -> causes.add(entry.getValue()));
    if (causes.isEmpty()) {
      return explainByFacts(goal, beneath, expected);
    }
    String what = Prose.list(List.copyOf(causes), "and");
    if (model.holds(truth.sure(), state) || !model.holds(truth.may(), state)) {
      return (expected ? "holds" : "does not hold") + ", whatever is computed for " + what;
    }
    return "may hold or not, as it depends on what is computed: " + what;
  }

  private String explainByFacts(Goal goal, Set<Predicate> beneath, boolean expected) {
    try {
      if (model.linked.prepare(goal, List.of()).holds() == expected) {
        return expected
            ? ExplanationSummary.of(Prover.prove(model.linked, goal))
            : ExplanationSummary.of(Refuter.refute(model.linked, goal));
      }
    } catch (DiagnosticException e) {
      return "cannot be decided, as "
          + e.diagnostics().get(0).message()
          + " ("
          + e.diagnostics().get(0).span()
          + ")";
    }
    Set<Predicate> read = model.subject.host().database().rules().beneath(beneath);
    List<String> open =
        sampled.stream()
            .filter(cell -> read.contains(cell.predicate()))
            .limit(3)
            .map(AbstractFact::toString)
            .toList();
    return "may hold or not, as it depends on "
        + (open.isEmpty()
            ? "how far a rule counts"
            : "the very values of " + Prose.list(open, "and"));
  }

  @Override
  public void close() {
    app.rollback();
    host.rollback();
  }
}
