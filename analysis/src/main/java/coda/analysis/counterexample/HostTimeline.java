package coda.analysis.counterexample;

import coda.analysis.ground.AbstractFact;
import coda.analysis.logic.State;
import coda.analysis.model.Model;
import coda.analysis.program.FiniteDomainVariable;
import coda.context.syntax.Fact;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows the host's facts along a counterexample. */
final class HostTimeline {
  /** One variable of the host gives up some facts for others. */
  record Change(FiniteDomainVariable variable, List<Fact> gone, List<Fact> come) {
    boolean isOfTime() {
      return variable.memory().isPresent();
    }

    String describe() {
      return isOfTime()
          ? FiniteDomainVariable.describeTime(
              AbstractFact.of((come.isEmpty() ? gone : come).get(0)), !come.isEmpty())
          : FiniteDomainVariable.describe(gone, come);
    }
  }

  private final Model model;
  private final ExampleValues examples;
  private @Nullable State state;

  HostTimeline(Model model, ExampleValues examples) {
    this.model = model;
    this.examples = examples;
  }

  /**
   * Returns the changes that take the host to a state. The first move may also change a value
   * within its region, which the model does not see.
   */
  List<Change> moveTo(State next) {
    List<Change> changes = new ArrayList<>();
    for (FiniteDomainVariable variable :
        state == null
            ? model.program().host.hostVariables()
            : model.witnesses().changedBetween(state, next)) {
      List<Fact> gone =
          state == null ? variable.factsAt(variable.present) : examples.of(variable, state);
      List<Fact> come = examples.of(variable, next);
      if (!gone.equals(come)
          && Stream.concat(gone.stream(), come.stream()).noneMatch(HostTimeline::isOfCall)) {
        changes.add(new Change(variable, gone, come));
      }
    }
    state = next;
    changes.sort(Comparator.comparing(Change::isOfTime));
    return changes;
  }

  /** Returns the facts that a call gives in a state, of those that the model follows. */
  List<Fact> givenIn(State call) {
    return model.program().host.hostVariables().stream()
        .flatMap(variable -> examples.of(variable, call).stream())
        .filter(HostTimeline::isOfCall)
        .distinct()
        .sorted()
        .toList();
  }

  /** Returns those, and a member of each other {@code oneof} of the calls. */
  List<Fact> allGivenIn(State call) {
    Set<Fact> facts = new TreeSet<>();
    model
        .input()
        .app()
        .context()
        .given()
        .declarations()
        .keySet()
        .forEach(given -> facts.addAll(model.input().host().database().statedFacts(given)));
    model
        .program()
        .host
        .hostVariables()
        .forEach(variable -> variable.factsAt(variable.present).forEach(facts::remove));
    facts.addAll(givenIn(call));
    return List.copyOf(facts);
  }

  static boolean isOfCall(Fact fact) {
    return fact.predicate().ofCall();
  }
}
