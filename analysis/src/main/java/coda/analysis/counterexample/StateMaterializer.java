package coda.analysis.counterexample;

import coda.analysis.ground.AbstractFact;
import coda.analysis.logic.State;
import coda.analysis.model.Model;
import coda.analysis.program.FiniteDomainVariable;
import coda.context.engine.Database;
import coda.context.engine.Transaction;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * Puts the real databases in one state of a model, so that the Datalog engine can explain goals
 * there. Each abstract fact that holds gets an example. Closing it restores the databases.
 */
final class StateMaterializer implements AutoCloseable {
  /** How many facts an abstract fact may stand for. */
  enum Freedom {
    JUST_ONE,
    MAY_BE_ABSENT,
    MAY_BE_MANY
  }

  /** An abstract fact of which the model does not know the values, or whether it holds at all. */
  static final class Unknown {
    final AbstractFact shape;
    final Freedom freedom;
    final List<Fact> usual;
    private final Transaction owner;

    /** What the database has for it now. */
    private List<Fact> facts = List.of();

    private Unknown(AbstractFact shape, Freedom freedom, List<Fact> usual, Transaction owner) {
      this.shape = shape;
      this.freedom = freedom;
      this.usual = usual;
      this.owner = owner;
    }

    List<Fact> facts() {
      return facts;
    }
  }

  final List<Unknown> unknowns = new ArrayList<>();
  private final Transaction host;
  private final Transaction app;

  /** How many abstract facts have each fact as their example. Those of an app may overlap. */
  private final Map<List<Object>, Integer> uses = new HashMap<>();

  StateMaterializer(Model model, State state, ExampleValues examples) {
    Database linked = model.context().linked;
    this.host = new Transaction(model.input().host().database());
    this.app = new Transaction(linked);
    List<FiniteDomainVariable> hostVariables = model.program().host.hostVariables();
    Function<FiniteDomainVariable, Transaction> owner =
        variable -> variable.variables.intersects(model.context().memory.variables) ? app : host;
    hostVariables.forEach(
        variable -> variable.factsAt(variable.present).forEach(owner.apply(variable)::retract));
    for (FiniteDomainVariable variable : hostVariables) {
      Freedom freedom = variable.isVolatile() ? Freedom.MAY_BE_MANY : Freedom.JUST_ONE;
      variable
          .values
          .get(variable.valueIn(state))
          .ifPresent(
              shape -> add(shape, freedom, examples.of(variable, state), owner.apply(variable)));
    }
    Set<Predicate> cleared = new HashSet<>();
    model
        .context()
        .appFacts
        .forEachTracked(
            (shape, truth) -> {
              if (cleared.add(shape.predicate())) {
                linked.statedFacts(shape.predicate()).forEach(app::retract);
              }
              if (model.program().holds(truth.may(), state)) {
                boolean sure = model.program().holds(truth.sure(), state);
                add(
                    shape,
                    sure ? Freedom.JUST_ONE : Freedom.MAY_BE_ABSENT,
                    List.of(examples.of(shape)),
                    app);
              }
            });
  }

  private void add(AbstractFact shape, Freedom freedom, List<Fact> facts, Transaction owner) {
    Unknown unknown = new Unknown(shape, freedom, facts, owner);
    set(unknown, facts);
    if (freedom == Freedom.MAY_BE_ABSENT || !shape.isGround()) {
      unknowns.add(unknown);
    }
  }

  /** Puts other facts in the database for an unknown. */
  void set(Unknown unknown, List<Fact> facts) {
    unknown.facts.forEach(fact -> count(unknown.owner, fact, -1));
    facts.forEach(fact -> count(unknown.owner, fact, 1));
    unknown.facts = facts;
  }

  private void count(Transaction owner, Fact fact, int change) {
    owner.set(fact, uses.merge(List.of(owner, fact), change, Integer::sum) > 0);
  }

  /** Tells whether a constant is here only as an example of some region. */
  boolean isExample(Constant value) {
    return unknowns.stream()
        .anyMatch(
            unknown ->
                !unknown.shape.values().contains(value)
                    && unknown.facts.stream().anyMatch(fact -> fact.values().contains(value)));
  }

  @Override
  public void close() {
    app.rollback();
    host.rollback();
  }
}
