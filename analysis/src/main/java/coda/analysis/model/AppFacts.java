package coda.analysis.model;

import static java.util.Objects.requireNonNull;

import coda.analysis.ground.AbstractFact;
import coda.analysis.ground.AbstractFactIndex;
import coda.analysis.ground.Grounder;
import coda.analysis.ground.ValueRegion;
import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.TruthBounds;
import coda.analysis.program.Assignment;
import coda.analysis.program.FactUpdate;
import coda.analysis.program.StateVariables;
import coda.context.syntax.ColumnType;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.lang.history.AbstractValue;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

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

  /** The writes to the two bits of an abstract fact. */
  private static final class Writes {
    final List<Write> sure = new ArrayList<>();
    final List<Write> may = new ArrayList<>();

    void add(Write write, boolean toBoth) {
      sure.add(write);
      if (toBoth) {
        may.add(write);
      }
    }
  }

  /** What an update does, wherever it is written. */
  private record Change(boolean tell, Predicate predicate, List<Object> columns) {
    Change(FactUpdate update) {
      this(update.tell(), update.predicate(), update.columns());
    }
  }

  private final Function<Predicate, List<Fact>> present;
  private final Map<Predicate, PredicateDeclaration> columns;
  private final StateVariables variables;
  private final Map<Change, Assignment> assignments = new HashMap<>();
  private final Map<Predicate, List<FactUpdate>> byPredicate = new LinkedHashMap<>();
  private final Map<Predicate, Map<AbstractFact, TruthBounds>> facts = new LinkedHashMap<>();
  private final Map<Predicate, AbstractFactIndex> indexes = new HashMap<>();
  private final Map<Bit, Formula> bits = new HashMap<>();

  /**
   * Takes every update that the app may make.
   *
   * @param present gives the facts of a predicate that hold at first
   */
  AppFacts(
      Function<Predicate, List<Fact>> present,
      Map<Predicate, PredicateDeclaration> columns,
      Collection<FactUpdate> updates,
      StateVariables variables) {
    this.present = present;
    this.columns = columns;
    this.variables = variables;
    for (FactUpdate update : updates) {
      if (assignments.putIfAbsent(new Change(update), new Assignment(update)) == null) {
        byPredicate.computeIfAbsent(update.predicate(), p -> new ArrayList<>()).add(update);
      }
    }
  }

  /** Tells whether an update is among those that this was made for. */
  public boolean knows(FactUpdate update) {
    return assignments.containsKey(new Change(update));
  }

  /**
   * Returns the assignment of an update that this {@link #knows}. It sets nothing until a goal
   * needs its predicate.
   */
  public Assignment assignmentOf(FactUpdate update) {
    return shared(update).madeBy(update);
  }

  private Assignment shared(FactUpdate update) {
    return requireNonNull(assignments.get(new Change(update)));
  }

  Formula formulaOf(int variable) {
    return variables.formulaOf(variable);
  }

  /**
   * Returns where the fact of an update is stated. It may be any abstract fact that it overlaps.
   */
  public TruthBounds isStated(FactUpdate update, FormulaFactory formulas) {
    Map<AbstractFact, TruthBounds> truths = stated(update.predicate());
    List<TruthBounds> ways = new ArrayList<>();
    for (AbstractFact fact :
        requireNonNull(indexes.get(update.predicate())).candidates(update.columns())) {
      TruthBounds truth = truths.get(fact);
      if (truth != null && update.mayRemove(fact)) {
        ways.add(update.surelyRemoves(fact) ? truth : truth.weakened());
      }
    }
    return formulas.any(ways);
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
    List<FactUpdate> updates = byPredicate.getOrDefault(predicate, List.of());
    Set<AbstractFact> initial =
        present.apply(predicate).stream()
            .map(AbstractFact::of)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    Map<AbstractFact, Writes> writes = new LinkedHashMap<>();
    initial.forEach(fact -> writes.put(fact, new Writes()));
    for (FactUpdate update : updates) {
      if (update.tell() || update.isGround()) {
        writes.computeIfAbsent(abstractFactOf(update), fact -> new Writes());
      }
    }
    AbstractFactIndex index = new AbstractFactIndex(List.copyOf(writes.keySet()));
    indexes.put(predicate, index);
    for (FactUpdate update : updates) {
      Write write = new Write(shared(update), update.tell());
      if (update.tell()) {
        requireNonNull(writes.get(abstractFactOf(update))).add(write, true);
      } else {
        index.candidates(update.columns()).stream()
            .filter(update::mayRemove)
            .forEach(
                fact -> requireNonNull(writes.get(fact)).add(write, update.surelyRemoves(fact)));
      }
    }

    Map<AbstractFact, TruthBounds> truths = new LinkedHashMap<>();
    writes.forEach(
        (fact, of) -> {
          TruthBounds truth =
              new TruthBounds(
                  bit(predicate, new Bit(initial.contains(fact), of.sure)),
                  bit(predicate, new Bit(initial.contains(fact), of.may)));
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
                    change.columns().get(i) instanceof AbstractValue.Open
                        ? ValueRegion.of(types.get(i))
                        : change.columns().get(i))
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

          bit.writes.forEach(write -> write.by.set(variable.variable, write.value));
          return variable;
        });
  }
}
