package coda.analysis.evolution;

import coda.analysis.ground.AbstractFact;
import coda.analysis.logic.Formula;
import coda.analysis.logic.State;
import coda.analysis.logic.TruthBounds;
import coda.analysis.model.Model;
import coda.analysis.program.FiniteDomainVariable;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.syntax.Atom;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.GoalParser;
import coda.context.syntax.Predicate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The facts of a model, grouped into what a user can pick. A topic is one changing thing of the
 * host, such as {@code temperature(hall, _)}, or one predicate of the app.
 */
final class Topics {
  /**
   * The topic of the memory of time, which cannot be picked: it follows the facts that it is of.
   */
  static final String TIME = "";

  /** One fact that a node may show. */
  sealed interface Slot {
    String topic();

    AbstractFact fact();

    /** Returns a state in which the fact has come or gone. */
    State set(State state, boolean holds);
  }

  /** One value of a variable of the host. */
  record HostSlot(String topic, AbstractFact fact, FiniteDomainVariable variable, int value)
      implements Slot {
    @Override
    public State set(State state, boolean holds) {
      return holds
          ? variable.withValue(state, value)
          : variable.isVolatile() ? variable.withValue(state, 0) : state;
    }
  }

  /** A fact of the app. One that rules derive follows the others, and cannot be set. */
  record AppSlot(String topic, AbstractFact fact, TruthBounds truth, boolean isStated)
      implements Slot {
    @Override
    public State set(State state, boolean holds) {
      BitSet bits = state.bits();
      if (isStated) {
        Formula.support(List.of(truth.sure(), truth.may())).stream()
            .forEach(bit -> bits.set(bit, holds));
      }
      return State.of(bits);
    }
  }

  final List<HostSlot> ofHost = new ArrayList<>();
  final List<AppSlot> ofApp = new ArrayList<>();
  private final Map<String, Slot> byLabel = new HashMap<>();
  private final Map<String, Optional<Slot>> found = new HashMap<>();

  Topics(Model model) {
    for (FiniteDomainVariable variable : model.program().host.hostVariables()) {
      String topic = variable.memory().isPresent() ? TIME : nameOf(variable);
      for (int value = 0; value < variable.values.size(); value++) {
        Optional<AbstractFact> fact = variable.values.get(value);
        if (fact.isPresent() && !variable.variables.isEmpty()) {
          ofHost.add(new HostSlot(topic, fact.get(), variable, value));
        }
      }
    }
    model.context().appFacts.forEachTracked((fact, truth) -> add(fact, truth, true));
    for (Predicate output : model.input().app().context().outputs()) {
      model.context().grounder.factsOf(output).forEach((fact, truth) -> add(fact, truth, false));
    }
    ofHost.forEach(slot -> byLabel.putIfAbsent(EvolutionGraphBuilder.label(slot.fact), slot));
    ofApp.forEach(slot -> byLabel.putIfAbsent(slot.fact.toString(), slot));
  }

  private void add(AbstractFact fact, TruthBounds truth, boolean isStated) {
    if (!fact.predicate().isHidden()) {
      ofApp.add(new AppSlot(fact.predicate().name(), fact, truth, isStated));
    }
  }

  /** Writes the facts of a variable as patterns, with a wildcard wherever they differ. */
  private static String nameOf(FiniteDomainVariable variable) {
    Map<Predicate, List<Object>> patterns = new LinkedHashMap<>();
    for (AbstractFact fact : variable.values.stream().flatMap(Optional::stream).toList()) {
      List<Object> columns =
          patterns.computeIfAbsent(fact.predicate(), key -> new ArrayList<>(fact.values()));
      for (int i = 0; i < columns.size(); i++) {
        if (!(columns.get(i) instanceof Constant) || !columns.get(i).equals(fact.values().get(i))) {
          columns.set(i, "_");
        }
      }
    }
    return patterns.entrySet().stream()
        .map(pattern -> pattern.getKey().applied(pattern.getValue()))
        .collect(Collectors.joining(" or "));
  }

  /** Returns the names of those that can change, the app's first. */
  List<String> names() {
    return Stream.concat(
            ofApp.stream()
                .filter(slot -> !slot.truth.sure().isConstant() || !slot.truth.may().isConstant())
                .map(Slot::topic)
                .sorted(),
            ofHost.stream().map(Slot::topic).sorted())
        .filter(topic -> !topic.equals(TIME))
        .distinct()
        .toList();
  }

  /** Returns the slot of a fact of a trace. That has examples where a slot has regions. */
  Optional<Slot> slotOf(String fact) {
    return found.computeIfAbsent(
        fact,
        key ->
            Optional.ofNullable(byLabel.get(fact)).or(() -> parse(fact).flatMap(this::containing)));
  }

  private Optional<Slot> containing(Fact fact) {
    return Stream.<Slot>concat(ofHost.stream(), ofApp.stream())
        .filter(slot -> slot.fact().contains(fact))
        .findFirst();
  }

  /** Returns nothing for the memory of time, whose words are no fact. */
  private static Optional<Fact> parse(String text) {
    try {
      return GoalParser.goal(new Source("a trace", text)).matches().stream()
          .map(match -> match.atom())
          .filter(atom -> atom.isGround() && !atom.predicate().isHidden())
          .map(Atom::toFact)
          .findFirst();
    } catch (DiagnosticException e) {
      return Optional.empty();
    }
  }
}
