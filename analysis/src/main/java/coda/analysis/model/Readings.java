package coda.analysis.model;

import coda.analysis.ground.AbstractFact;
import coda.analysis.ground.Quantity;
import coda.analysis.ground.ValueRegion;
import coda.analysis.linear.Inequality;
import coda.analysis.linear.LinearForm;
import coda.analysis.linear.LinearTheory;
import coda.analysis.linear.Rational;
import coda.analysis.linear.Unknown;
import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.program.FiniteDomainVariable;
import coda.context.syntax.Constant;
import coda.context.syntax.Predicate;
import coda.context.syntax.Variability;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The numbers of a host that linear arithmetic follows. A <em>reading</em> is a numeric column of a
 * member of a {@code oneof}. It has one value in each state, so an unknown can stand for it.
 */
final class Readings {
  /**
   * One reading.
   *
   * @param facts the abstract facts of its member
   * @param listable whether its range could be listed instead
   */
  record Reading(
      Unknown unknown,
      FiniteDomainVariable variable,
      Predicate predicate,
      int column,
      Set<AbstractFact> facts,
      boolean listable) {
    /** Tells whether its member is the one that holds at a value of its variable. */
    boolean isPresentAt(int value) {
      return variable.values.get(value).filter(facts::contains).isPresent();
    }
  }

  final LinearTheory theory;
  final Map<Unknown, Reading> byUnknown = new LinkedHashMap<>();
  private final Map<FiniteDomainVariable, List<Reading>> byVariable = new HashMap<>();
  private final Map<AbstractFact, List<Reading>> byFact = new HashMap<>();

  /** The first {@code oneof} to have each shape of member. */
  private final Map<List<Object>, FiniteDomainVariable> shapes = new HashMap<>();

  /** The predicates with members of one shape in two declarations, whose readings may be one. */
  private final Set<Predicate> overlapping = new HashSet<>();

  private final Set<AbstractFact> shared = new HashSet<>();
  private final DomainPartitioner pieces;
  private final FormulaFactory formulas;

  Readings(LinearTheory theory, DomainPartitioner pieces, FormulaFactory formulas) {
    this.theory = theory;
    this.pieces = pieces;
    this.formulas = formulas;
  }

  /** Adds the readings of a {@code oneof}, given the variable that encodes it. */
  void add(Variability declaration, FiniteDomainVariable variable) {
    Set<AbstractFact> taken = new HashSet<>();
    for (Variability.Member member : declaration.members()) {
      Map<Integer, Variability.Range> ranges = new LinkedHashMap<>();
      for (int i = 0; i < member.slots().size(); i++) {
        int column = i;
        pieces
            .readingAt(member, column)
            .filter(range -> isBinary(range.low()) && isBinary(range.high()))
            .ifPresent(range -> ranges.put(column, range));
      }
      if (!ranges.isEmpty()) {
        Set<AbstractFact> facts = new LinkedHashSet<>(pieces.of(member));
        facts.removeIf(fact -> !taken.add(fact));
        ranges.forEach((column, range) -> add(member, column, range, variable, facts));
      }
    }
  }

  private void add(
      Variability.Member member,
      int column,
      Variability.Range range,
      FiniteDomainVariable variable,
      Set<AbstractFact> facts) {
    boolean present = variable.values.get(variable.present).filter(facts::contains).isPresent();
    Constant now =
        present ? variable.factsAt(variable.present).get(0).values().get(column) : range.low();
    Unknown unknown =
        theory.add(
            range.whole(), Rational.of(range.low()), Rational.of(range.high()), Rational.of(now));
    Reading reading =
        new Reading(
            unknown,
            variable,
            member.predicate(),
            column,
            facts,
            pieces.isListable(member, column));
    byUnknown.put(unknown, reading);
    byVariable.computeIfAbsent(variable, key -> new ArrayList<>()).add(reading);
    facts.forEach(fact -> byFact.computeIfAbsent(fact, key -> new ArrayList<>()).add(reading));
    if (shapes.computeIfAbsent(List.of(member.predicate(), member.constants()), key -> variable)
        != variable) {
      overlapping.add(member.predicate());
    }
    theory.addRegions(unknown, regionsOf(reading));
  }

  /**
   * Returns what is known of a reading at the values of its variable. Of an absent one, nothing is.
   */
  private Map<Formula, List<Inequality>> regionsOf(Reading reading) {
    Map<List<Inequality>, List<Formula>> where = new LinkedHashMap<>();
    for (int value = 0; value < reading.variable.values.size(); value++) {
      List<Inequality> cell =
          reading.isPresentAt(value)
              ? cellOf(
                  reading.unknown,
                  reading.variable.values.get(value).orElseThrow().values().get(reading.column))
              : List.of();
      where
          .computeIfAbsent(cell, key -> new ArrayList<>())
          .add(reading.variable.at(value, formulas));
    }
    Map<Formula, List<Inequality>> cells = new LinkedHashMap<>();
    where.forEach((cell, values) -> cells.put(formulas.or(values), cell));
    return cells;
  }

  private static List<Inequality> cellOf(Unknown unknown, Object piece) {
    return piece instanceof ValueRegion region
        ? unknown.between(
            endAt(region.low()), endAt(region.high()), region.sort() != ValueRegion.Sort.WHOLE)
        : unknown.between(endAt((Constant) piece), endAt((Constant) piece), false);
  }

  private static @Nullable Rational endAt(@Nullable Constant end) {
    return (end != null && isBinary(end)) ? Rational.of(end) : null;
  }

  /** A decimal of IRIS is compared with a float as that is written, so it is no end for one. */
  private static boolean isBinary(Constant number) {
    return number instanceof Constant.Int || number instanceof Constant.Real;
  }

  /** Says that two declarations have an abstract fact. It may then stand for two facts at once. */
  void noteShared(AbstractFact fact) {
    shared.add(fact);
    overlapping.add(fact.predicate());
  }

  /** Returns an abstract fact with a quantity for each of its readings. */
  AbstractFact withQuantities(AbstractFact fact) {
    List<Reading> readings = byFact.get(fact);
    if (readings == null || shared.contains(fact)) {
      return fact;
    }
    List<Object> values = new ArrayList<>(fact.values());
    readings.forEach(
        reading ->
            values.set(
                reading.column,
                new Quantity(values.get(reading.column), LinearForm.of(reading.unknown))));
    return new AbstractFact(fact.predicate(), values);
  }

  List<Reading> of(FiniteDomainVariable variable) {
    return byVariable.getOrDefault(variable, List.of());
  }

  /** Tells whether the model has left something about a reading undecided. */
  boolean isApproximated(Reading reading) {
    return theory.isApproximated(reading.unknown) || overlapping.contains(reading.predicate);
  }
}
