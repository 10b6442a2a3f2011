package coda.analysis.counterexample;

import coda.analysis.ground.AbstractFact;
import coda.analysis.ground.ValueRegion;
import coda.analysis.logic.State;
import coda.analysis.model.HostWitnesses;
import coda.analysis.model.Model;
import coda.analysis.program.Findings;
import coda.analysis.program.FiniteDomainVariable;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The constants that one counterexample shows in place of its regions and symbols. Its trace, its
 * reasons and its replay all take them from here, and so tell of the same run.
 */
final class ExampleValues {
  private final HostWitnesses witnesses;
  private final Map<ValueRegion, Constant> byRegion = new HashMap<>();
  private final Map<AbstractFact, List<Fact>> chosen = new HashMap<>();

  /** Starts from the host's values, since the app may copy them. The latest change wins. */
  ExampleValues(Model model, List<Findings.Episode> episodes) {
    this.witnesses = model.witnesses();
    State before = model.program().variables.now();
    for (FiniteDomainVariable variable : model.program().host.hostVariables()) {
      note(variable, before);
    }
    for (Findings.Episode episode : episodes) {
      witnesses
          .changedBetween(before, episode.entry())
          .forEach(variable -> note(variable, episode.entry()));
      before = episode.entry();
    }
  }

  private void note(FiniteDomainVariable variable, State state) {
    variable
        .values
        .get(variable.valueIn(state))
        .ifPresent(shape -> note(shape, witnesses.factsOf(variable, state)));
  }

  private void note(AbstractFact shape, List<Fact> facts) {
    for (int i = 0; i < shape.values().size() && !facts.isEmpty(); i++) {
      if (shape.values().get(i) instanceof ValueRegion region) {
        byRegion.put(region, facts.get(0).values().get(i));
      }
    }
  }

  /** Makes some facts the example of an abstract fact, in place of the usual one. */
  void choose(AbstractFact shape, List<Fact> facts) {
    if (!facts.isEmpty()) {
      chosen.put(shape, facts);
      note(shape, facts);
    }
  }

  /** Takes a constant or a region. */
  Constant of(Object value) {
    return value instanceof ValueRegion region
        ? byRegion.computeIfAbsent(region, key -> region.example(null))
        : (Constant) value;
  }

  Fact of(AbstractFact shape) {
    List<Fact> facts = chosen.get(shape);
    return facts != null
        ? facts.get(0)
        : new Fact(shape.predicate(), shape.values().stream().map(this::of).toList());
  }

  /** Returns the facts that a variable of the host stands for in a state. */
  List<Fact> of(FiniteDomainVariable variable, State state) {
    int value = variable.valueIn(state);
    return variable
        .values
        .get(value)
        .map(chosen::get)
        .orElseGet(() -> witnesses.factsOf(variable, state));
  }
}
