package coda.analysis.program;

import static java.util.Objects.requireNonNull;

import coda.analysis.ground.AbstractFact;
import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.State;
import coda.context.syntax.ClockPredicate;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.context.syntax.Temporal;
import coda.support.Prose;
import coda.support.text.Durations;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * One thing about a host that can change: a {@code oneof}, one {@code volatile} abstract fact, or
 * the outcome of a comparison of readings. It has one of finitely many values, whose number is held
 * in binary by some Boolean variables.
 */
public final class FiniteDomainVariable {
  /** The fact that holds at each value. At an empty one, none does. */
  public final List<Optional<AbstractFact>> values;

  /** The number of the value that it has now. */
  public final int present;

  public final BitSet variables = new BitSet(0);
  private final List<Formula> bits = new ArrayList<>();

  /** The stated facts that give it its present value. */
  private final List<Fact> stated;

  public FiniteDomainVariable(
      List<Optional<AbstractFact>> values,
      List<Fact> stated,
      Predicate predicate,
      StateVariables all) {
    this.values = values;
    this.stated = stated;
    this.present =
        IntStream.range(0, values.size())
            .filter(
                i ->
                    values
                        .get(i)
                        .map(fact -> stated.stream().anyMatch(fact::contains))
                        .orElse(stated.isEmpty()))
            .findFirst()
            .orElseThrow();
    for (int bit = Integer.highestOneBit(values.size() - 1); bit > 0; bit >>= 1) {
      bits.add(all.add(true, predicate, (present & bit) != 0));
      variables.set(bits.get(bits.size() - 1).variable);
    }
  }

  /** Makes the variable of a comparison, which is held in one bit and has no facts. */
  public FiniteDomainVariable(Formula comparison, boolean holdsNow) {
    this.values = List.of(Optional.empty(), Optional.empty());
    this.stated = List.of();
    this.present = holdsNow ? 1 : 0;
    bits.add(comparison);
    variables.set(comparison.variable);
  }

  private FiniteDomainVariable(FiniteDomainVariable original, UnaryOperator<Formula> copy) {
    this.values = original.values;
    this.stated = original.stated;
    this.present = original.present;
    original.bits.forEach(bit -> bits.add(copy.apply(bit)));
    bits.forEach(bit -> variables.set(bit.variable));
  }

  /**
   * Returns the fact that this stands for, if that is part of the memory of a literal over time.
   */
  public Optional<AbstractFact> memory() {
    return values.get(values.size() - 1).filter(fact -> fact.predicate().isHidden());
  }

  /** Returns the predicate of the clock that this stands for, if it does. */
  public Optional<ClockPredicate> ofClock() {
    return values.get(0).flatMap(fact -> ClockPredicate.of(fact.predicate()));
  }

  public boolean isComparison() {
    return values.stream().allMatch(Optional::isEmpty);
  }

  /** Returns this variable, held in other bits. */
  public FiniteDomainVariable withBits(UnaryOperator<Formula> copy) {
    return new FiniteDomainVariable(this, copy);
  }

  /** Returns the formula that holds when it has one value. */
  public Formula at(int value, FormulaFactory formulas) {
    return formulas.and(
        IntStream.range(0, bits.size())
            .mapToObj(i -> isSet(value, i) ? bits.get(i) : formulas.not(bits.get(i)))
            .toList());
  }

  /** Returns the formula that rules out the numbers that stand for no value. */
  public Formula inRange(FormulaFactory formulas) {
    Formula atMost = Formula.TRUE;
    for (int i = bits.size() - 1; i >= 0; i--) {
      List<Formula> parts = List.of(formulas.not(bits.get(i)), atMost);
      atMost = isSet(values.size() - 1, i) ? formulas.or(parts) : formulas.and(parts);
    }
    return atMost;
  }

  private boolean isSet(int value, int bit) {
    return ((value >> (bits.size() - 1 - bit)) & 1) != 0;
  }

  /** Tells whether this stands for a {@code volatile} fact, and not for a {@code oneof}. */
  public boolean isVolatile() {
    return values.get(0).isEmpty();
  }

  public int valueIn(State state) {
    return bits.stream()
        .mapToInt(bit -> state.get(bit.variable) ? 1 : 0)
        .reduce(0, (number, bit) -> 2 * number + bit);
  }

  public State withValue(State state, int value) {
    BitSet values = state.bits();
    IntStream.range(0, bits.size()).forEach(i -> values.set(bits.get(i).variable, isSet(value, i)));
    return State.of(values);
  }

  /** Returns facts that put it at a value: the present ones, or else an example near to them. */
  public List<Fact> factsAt(int value) {
    return value == present
        ? stated
        : values.get(value).stream()
            .map(fact -> fact.example(stated.isEmpty() ? null : stated.get(0)))
            .toList();
  }

  /**
   * Says what the host does to turn it from one state to another, given what to name at each value.
   */
  public String describe(State from, State to, IntFunction<List<?>> names) {
    return memory()
        .map(fact -> describeTime(fact, valueIn(to) == 1))
        .orElseGet(() -> describe(names.apply(valueIn(from)), names.apply(valueIn(to))));
  }

  /** Says what it means that a fact of the memory of time comes or goes. */
  public static String describeTime(AbstractFact memory, boolean comes) {
    Temporal temporal = requireNonNull(memory.predicate().temporal());
    String time = Durations.writeWithDays(temporal.duration());
    return switch (temporal.role()) {
      case HELD ->
          temporal.atom().applied(memory.values())
              + (comes ? " has now held for " + time : " is interrupted");
      case RECENT ->
          comes
              ? temporal.atom().applied(memory.values()) + " has held within the last " + time
              : time + " pass without " + temporal.atom().applied(memory.values());
      default -> comes ? time + " have passed since the first start" : "the watch begins anew";
    };
  }

  /** Says what the host does to have some facts in place of others. */
  public static String describe(List<?> gone, List<?> come) {
    List<String> facts = (come.isEmpty() ? gone : come).stream().map(Object::toString).toList();
    String verb = come.isEmpty() ? "loses " : gone.isEmpty() ? "gains " : "changes to ";
    return "the host " + verb + Prose.abridged(facts, 3, "and");
  }
}
