package coda.analysis.counterexample;

import coda.analysis.ground.AbstractFact;
import coda.analysis.logic.State;
import coda.analysis.logic.TruthBounds;
import coda.analysis.model.Model;
import coda.analysis.program.FiniteDomainVariable;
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
 * there. Closing it restores them.
 */
final class StateMaterializer implements AutoCloseable {
  private final Model model;
  private final Transaction host;
  private final Transaction app;

  /**
   * The app's abstract facts that hold computed values or may have been retracted, and so are not
   * in the database.
   */
  private final Map<AbstractFact, String> unclear = new LinkedHashMap<>();

  /** The host's abstract facts that stand for many values, of which the database has an example. */
  private final List<AbstractFact> sampled = new ArrayList<>();

  StateMaterializer(Model model, State state) {
    this.model = model;
    this.host = new Transaction(model.input().host().database());
    this.app = new Transaction(model.context().linked);
    List<FiniteDomainVariable> hostVariables = model.program().host.hostVariables();
    hostVariables.forEach(
        hostVariable -> hostVariable.factsAt(hostVariable.present).forEach(host::retract));
    for (FiniteDomainVariable hostVariable : hostVariables) {
      model.witnesses().factsOf(hostVariable, state).forEach(host::tell);
      hostVariable
          .values
          .get(hostVariable.valueIn(state))
          .filter(fact -> !fact.isGround())
          .ifPresent(sampled::add);
    }
    model
        .context()
        .appFacts
        .forEachTracked(
            (fact, truth) -> {
              boolean sure = model.program().holds(truth.sure(), state);
              if (model.program().holds(truth.may(), state) && !(sure && fact.isGround())) {
                unclear.put(fact, (sure ? "" : "maybe ") + fact);
              } else if (sure) {
                app.tell(fact.example(null));
              } else if (fact.isGround()) {
                app.retract(fact.example(null));
              }
            });
  }

  /**
   * Says in one line why a goal holds here, or does not, or what it depends on that is not known.
   */
  String explain(Goal goal, TruthBounds truth, State state, boolean expected) {
    Set<Predicate> beneath = model.context().linked.rules().beneath(goal.predicates());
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
    if (model.program().holds(truth.sure(), state) || !model.program().holds(truth.may(), state)) {
      return (expected ? "holds" : "does not hold") + ", whatever is computed for " + what;
    }
    return "may hold or not, as it depends on what is computed: " + what;
  }

  private String explainByFacts(Goal goal, Set<Predicate> beneath, boolean expected) {
    try {
      if (model.context().linked.prepare(goal, List.of()).holds() == expected) {
        return expected
            ? ExplanationSummary.of(Prover.prove(model.context().linked, goal))
            : ExplanationSummary.of(Refuter.refute(model.context().linked, goal));
      }
    } catch (DiagnosticException e) {
      return "cannot be decided, as "
          + e.diagnostics().get(0).message()
          + " ("
          + e.diagnostics().get(0).span()
          + ")";
    }
    Set<Predicate> read = model.input().host().database().rules().beneath(beneath);
    List<String> open =
        sampled.stream()
            .filter(fact -> read.contains(fact.predicate()))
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
