package coda.analysis.model;

import static java.util.Objects.requireNonNull;

import coda.analysis.ground.AbstractFact;
import coda.analysis.ground.Grounder;
import coda.analysis.ground.ValueRegion;
import coda.analysis.logic.Formula;
import coda.analysis.logic.TruthBounds;
import coda.analysis.program.Assignment;
import coda.analysis.program.FactUpdate;
import coda.analysis.program.StateVariables;
import coda.context.engine.Database;
import coda.context.syntax.ColumnType;
import coda.context.syntax.Constant;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.lang.history.History;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Encodes the app's own facts as Boolean variables.
 *
 * <p>An abstract fact has two bits: that it surely holds, and that it may hold. After {@code tell
 * seen(hall); retract seen($x)} with a computed {@code x}, the first is false and the second is
 * true. Without such a retract the two always agree.
 *
 * <p>Bits that start alike, and that every update treats alike, share one variable. A bit that no
 * update can flip is a constant.
 */
public final class AppFacts implements Grounder.Varying {
  /** A change sets a bit to a value. */
  private record Write(Assignment by, boolean value) {}

  private record Bit(boolean initially, List<Write> writes) {}

  private final Database database;
  private final Map<Predicate, PredicateDeclaration> columns;
  private final StateVariables variables;
  private final IdentityHashMap<History.Update, List<Assignment>> assignments =
      new IdentityHashMap<>();
  private final Map<Predicate, List<Assignment>> byPredicate = new LinkedHashMap<>();
  private final Map<Predicate, Map<AbstractFact, TruthBounds>> facts = new LinkedHashMap<>();
  private final Map<Bit, Formula> bits = new HashMap<>();
  private final Map<Integer, Formula> byNumber = new HashMap<>();

  /** Takes the most lists of constants that one update is followed with. */
  AppFacts(
      Database database,
      Map<Predicate, PredicateDeclaration> columns,
      List<History.Update> updates,
      int maxVersions,
      StateVariables variables) {
    this.database = database;
    this.columns = columns;
    this.variables = variables;
    for (History.Update update : updates) {
      List<Assignment> options =
          FactUpdate.of(update, maxVersions).stream().map(Assignment::new).toList();
      assignments.put(update, options);
      options.forEach(
          option ->
              byPredicate
                  .computeIfAbsent(option.change.predicate(), p -> new ArrayList<>())
                  .add(option));
    }
  }

  /**
   * Returns the assignments of which an update makes one. Each is filled in when a goal needs its
   * predicate, and until then does nothing.
   */
  List<Assignment> assignmentsOf(History.Update update) {
    return requireNonNull(assignments.get(update));
  }

  Formula formulaOf(int variable) {
    return requireNonNull(byNumber.get(variable));
  }

  Stream<FactUpdate> changes() {
    return byPredicate.values().stream().flatMap(List::stream).map(assignment -> assignment.change);
  }

  @Override
  public boolean varies(Predicate predicate) {
    return byPredicate.containsKey(predicate);
  }

  @Override
  public Map<AbstractFact, TruthBounds> stated(Predicate predicate) {
    return facts.computeIfAbsent(predicate, this::encode);
  }

  /** Visits the abstract facts that have been needed, with their truths. */
  public void forEachTracked(BiConsumer<AbstractFact, TruthBounds> visitor) {
    facts.values().forEach(truths -> truths.forEach(visitor));
  }

  private Map<AbstractFact, TruthBounds> encode(Predicate predicate) {
    Set<AbstractFact> initial =
        database.statedFacts(predicate).stream()
            .map(AbstractFact::of)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    Map<AbstractFact, List<Assignment>> naming = new LinkedHashMap<>();
    initial.forEach(fact -> naming.put(fact, new ArrayList<>()));
    List<Assignment> all = byPredicate.getOrDefault(predicate, List.of());
    all.stream()
        .filter(a -> a.change.tell() || a.change.isGround())
        .forEach(
            a -> naming.computeIfAbsent(abstractFactOf(a.change), c -> new ArrayList<>()).add(a));
    List<Assignment> retracts = all.stream().filter(a -> !a.change.tell()).toList();
    List<Assignment> patterns = retracts.stream().filter(a -> !a.change.isGround()).toList();

    Map<AbstractFact, TruthBounds> truths = new LinkedHashMap<>();
    naming.forEach(
        (fact, named) -> {
          List<Write> sure = new ArrayList<>();
          named.forEach(assignment -> sure.add(new Write(assignment, assignment.change.tell())));
          List<Write> may = new ArrayList<>(sure);
          for (Assignment retract : fact.isGround() ? patterns : retracts) {
            if (retract.change.mayRemove(fact)) {
              sure.add(new Write(retract, false));
            }
            if (retract.change.surelyRemoves(fact)) {
              may.add(new Write(retract, false));
            }
          }
          TruthBounds truth =
              new TruthBounds(
                  bit(predicate, new Bit(initial.contains(fact), sure)),
                  bit(predicate, new Bit(initial.contains(fact), may)));
          if (truth.may() != Formula.FALSE) {
            truths.put(fact, truth);
          }
        });
    return truths;
  }

  private AbstractFact abstractFactOf(FactUpdate change) {
    List<ColumnType> types = requireNonNull(columns.get(change.predicate())).columns();
    return new AbstractFact(
        change.predicate(),
        IntStream.range(0, types.size())
            .mapToObj(
                i ->
                    change.columns().get(i) instanceof Constant
                        ? change.columns().get(i)
                        : ValueRegion.of(types.get(i)))
            .toList());
  }

  private Formula bit(Predicate predicate, Bit bit) {
    if (bit.writes.stream().allMatch(write -> write.value == bit.initially)) {
      return bit.initially ? Formula.TRUE : Formula.FALSE;
    }
    return bits.computeIfAbsent(
        bit,
        key -> {
          Formula variable = variables.add(false, predicate, bit.initially);
          byNumber.put(variable.variable, variable);
          for (Write write : bit.writes) {
            write.by.variables.set(variable.variable);
            write.by.ones.set(variable.variable, write.value);
          }
          return variable;
        });
  }
}
