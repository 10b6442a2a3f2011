package coda.analysis.model;

import static java.util.Objects.requireNonNull;

import coda.analysis.linear.Rational;
import coda.analysis.linear.Unknown;
import coda.analysis.linear.Witness;
import coda.analysis.logic.State;
import coda.analysis.program.BooleanProgram;
import coda.analysis.program.FiniteDomainVariable;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Gives real facts for the host's part of a state. A state says only which region each reading is
 * in and how readings compare, so this finds numbers that do compare like that.
 */
public final class HostWitnesses {
  private final BooleanProgram program;
  private final Readings readings;
  private final Map<State, Function<Unknown, Optional<Witness>>> witnesses = new HashMap<>();

  HostWitnesses(BooleanProgram program, Readings readings) {
    this.program = program;
    this.readings = readings;
  }

  /** Returns the facts that a host variable has in a state. */
  public List<Fact> factsOf(FiniteDomainVariable variable, State state) {
    int value = variable.valueIn(state);
    List<Fact> facts = variable.factsAt(value);
    for (Readings.Reading reading : readings.of(variable)) {
      Optional<Witness> witness =
          reading.isPresentAt(value) ? witnessOf(reading, state) : Optional.empty();
      if (witness.isPresent()) {
        List<Constant> values = new ArrayList<>(facts.get(0).values());
        values.set(reading.column(), witness.get().valueOf(reading.unknown()).toConstant());
        facts = List.of(new Fact(reading.predicate(), values));
      }
    }
    return facts;
  }

  /** Returns the host variables whose facts differ in two states. */
  public List<FiniteDomainVariable> changedBetween(State from, State to) {
    BitSet differences = from.differences(to);
    if (!differences.intersects(program.variables.ofHost)) {
      return List.of();
    }
    return program.host.hostVariables().stream()
        .filter(variable -> !variable.isComparison())
        .filter(
            variable ->
                variable.variables.intersects(differences)
                    || (!readings.of(variable).isEmpty()
                        && !factsOf(variable, from).equals(factsOf(variable, to))))
        .toList();
  }

  /** Returns the bits that a change of a host variable may turn: its own, and its comparisons. */
  public BitSet bitsOf(FiniteDomainVariable variable) {
    BitSet bits = (BitSet) variable.variables.clone();
    readings
        .of(variable)
        .forEach(reading -> bits.or(readings.theory.comparisonsOf(reading.unknown())));
    return bits;
  }

  /**
   * Returns the predicates whose ranges, if listed, might rule out a run through some states. Those
   * are the ones that were not followed exactly, or that have no witness in one of the states.
   */
  public Set<Predicate> worthListing(Collection<State> states) {
    Set<Predicate> found = new LinkedHashSet<>();
    for (Readings.Reading reading : readings.byUnknown.values()) {
      if (reading.listable()
          && !found.contains(reading.predicate())
          && (readings.isApproximated(reading)
              || states.stream()
                  .flatMap(state -> witnessOf(reading, state).stream())
                  .anyMatch(witness -> !witness.isComplete()))) {
        found.add(reading.predicate());
      }
    }
    return found;
  }

  private Optional<Witness> witnessOf(Readings.Reading reading, State state) {
    return witnesses
        .computeIfAbsent(
            state,
            key ->
                readings.theory.witnessesIn(
                    formula -> program.holds(formula, state), unknown -> exampleOf(unknown, state)))
        .apply(reading.unknown());
  }

  private Rational exampleOf(Unknown unknown, State state) {
    Readings.Reading reading = requireNonNull(readings.byUnknown.get(unknown));
    int value = reading.variable().valueIn(state);
    return reading.isPresentAt(value)
        ? Rational.of(reading.variable().factsAt(value).get(0).values().get(reading.column()))
        : readings.theory.presentValue(unknown);
  }
}
