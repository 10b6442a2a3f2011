package coda.analysis.model;

import static java.util.Objects.requireNonNull;

import coda.analysis.ground.AbstractFact;
import coda.analysis.ground.AbstractFactIndex;
import coda.analysis.ground.Grounder;
import coda.analysis.ground.ValueRegion;
import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.TruthBounds;
import coda.analysis.program.Monitor;
import coda.context.engine.Database;
import coda.context.syntax.AtomPattern;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Temporal;
import coda.context.syntax.Term;
import coda.context.syntax.Watch;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Encodes the memory of the literals over time of one database, which is an app's or the host's.
 *
 * <p>Each fact of that memory is a variable of the environment, as a {@code volatile} fact is. So
 * an activation may start at any time after any past, as long as the durations on each atom are in
 * order.
 */
public final class TimeMemory implements Grounder.Varying {
  /** The monitors of the atoms that some goal has needed. */
  public final List<Monitor> monitors = new ArrayList<>();

  /** For each pattern, the variables that say for how long it has been watched. */
  public final List<NavigableMap<Duration, Formula>> watchedFor = new ArrayList<>();

  /** The variables that it has made. */
  public final BitSet variables = new BitSet();

  private final Database database;
  private final Grounder.Varying others;
  private final Supplier<Grounder> grounder;
  private final HostFacts environment;
  private final FormulaFactory formulas;
  private final Map<Predicate, Watch> watches = new HashMap<>();
  private final Map<Predicate, Map<AbstractFact, TruthBounds>> facts = new HashMap<>();

  /**
   * Adds memory to the other facts that vary.
   *
   * @param grounder gives the database's grounder, which is made from this
   */
  TimeMemory(
      Database database,
      List<Watch> watches,
      Grounder.Varying others,
      Supplier<Grounder> grounder,
      HostFacts environment,
      FormulaFactory formulas) {
    this.database = database;
    this.others = others;
    this.grounder = grounder;
    this.environment = environment;
    this.formulas = formulas;
    watches.forEach(
        watch -> watch.memory().forEach(predicate -> this.watches.put(predicate, watch)));
  }

  @Override
  public boolean varies(Predicate predicate) {
    return watches.containsKey(predicate) || others.varies(predicate);
  }

  @Override
  public Map<AbstractFact, TruthBounds> stated(Predicate predicate) {
    Watch watch = watches.get(predicate);
    if (watch == null) {
      return others.stated(predicate);
    }
    if (!facts.containsKey(predicate)) {
      encode(watch);
    }
    return requireNonNull(facts.get(predicate));
  }

  private void encode(Watch watch) {
    Map<List<Object>, TruthBounds> atoms = atomsOf(watch);
    watch.memory().forEach(predicate -> facts.put(predicate, new LinkedHashMap<>()));
    Map<AtomPattern, NavigableMap<Duration, Formula>> watched = new LinkedHashMap<>();
    for (Predicate predicate : memoryOf(watch, Temporal.Role.WATCHED)) {
      watched
          .computeIfAbsent(temporal(predicate).atom(), key -> new TreeMap<>())
          .put(temporal(predicate).duration(), variable(predicate, List.of()));
    }
    watched.values().forEach(times -> chain(times.descendingMap().values()));
    watchedFor.addAll(watched.values());
    // An atom's times tell nothing of a pattern that it may be older than.
    memoryOf(watch, Temporal.Role.WIDENED).stream()
        .filter(widened -> !database.statedFacts(widened).isEmpty())
        .forEach(widened -> watched.remove(temporal(widened).atom()));
    atoms.forEach(
        (values, truth) -> {
          List<@Nullable Constant> constants = constantsOf(values);
          Monitor monitor =
              new Monitor(
                  truth,
                  variables(watch, Temporal.Role.HELD, values),
                  variables(watch, Temporal.Role.RECENT, values),
                  watched.entrySet().stream()
                      .filter(each -> each.getKey().covers(constants))
                      .map(Map.Entry::getValue)
                      .toList());
          chain(
              Stream.concat(
                      monitor.heldFor().descendingMap().values().stream(),
                      monitor.heldWithin().values().stream())
                  .toList());
          monitors.add(monitor);
        });
  }

  /**
   * Returns the atoms that can hold, and then those that no longer can but are still remembered.
   */
  private Map<List<Object>, TruthBounds> atomsOf(Watch watch) {
    Map<List<Object>, TruthBounds> atoms = new LinkedHashMap<>();
    List<Term> columns = watch.atom().terms(watch.span());
    Goal any = Goal.of(watch.atom().atom(columns, watch.span()));
    grounder
        .get()
        .answers(any, List.of(), BoundVariables.boundVariables(any))
        .forEach(
            (values, truth) -> {
              if (watch.patterns().stream().anyMatch(pattern -> mayMatch(pattern, values))) {
                atoms.put(values, truth);
              }
            });
    Predicate watched = watch.atom().predicate();
    AbstractFactIndex known =
        new AbstractFactIndex(
            atoms.keySet().stream().map(values -> new AbstractFact(watched, values)).toList());
    for (Predicate predicate : memoryOf(watch, Temporal.Role.RECENT)) {
      database.statedFacts(predicate).stream()
          .filter(fact -> !known.contains(new Fact(watched, fact.values())))
          .forEach(fact -> atoms.putIfAbsent(List.copyOf(fact.values()), TruthBounds.FALSE));
    }
    return atoms;
  }

  private static boolean mayMatch(AtomPattern pattern, List<Object> values) {
    for (int i = 0; i < values.size(); i++) {
      Constant fixed = pattern.values().get(i);
      if (fixed != null && !ValueRegion.mayEqual(fixed, values.get(i))) {
        return false;
      }
    }
    return true;
  }

  private static List<@Nullable Constant> constantsOf(List<Object> values) {
    List<@Nullable Constant> constants = new ArrayList<>();
    values.forEach(value -> constants.add(value instanceof Constant constant ? constant : null));
    return constants;
  }

  private NavigableMap<Duration, Formula> variables(
      Watch watch, Temporal.Role role, List<Object> values) {
    NavigableMap<Duration, Formula> byDuration = new TreeMap<>();
    memoryOf(watch, role)
        .forEach(
            predicate ->
                byDuration.put(temporal(predicate).duration(), variable(predicate, values)));
    return byDuration;
  }

  private Formula variable(Predicate predicate, List<Object> values) {
    AbstractFact fact = new AbstractFact(predicate, values);
    Formula holds =
        environment.addMemory(
            fact,
            database.statedFacts(predicate, constantsOf(values)).stream()
                .filter(fact::contains)
                .sorted()
                .toList());
    variables.set(holds.variable);
    requireNonNull(facts.get(predicate)).put(fact, TruthBounds.exactly(holds));
    return holds;
  }

  /** Says that each of some variables implies the next. */
  private void chain(Collection<Formula> variables) {
    List<Formula> all = List.copyOf(variables);
    for (int i = 1; i < all.size(); i++) {
      environment.constraints.add(formulas.or(List.of(formulas.not(all.get(i - 1)), all.get(i))));
    }
  }

  private static List<Predicate> memoryOf(Watch watch, Temporal.Role role) {
    return watch.memory().stream().filter(predicate -> temporal(predicate).role() == role).toList();
  }

  private static Temporal temporal(Predicate memory) {
    return requireNonNull(memory.temporal());
  }
}
