package coda.analysis.specialise;

import coda.analysis.ground.AbstractFact;
import coda.analysis.ground.AbstractFactIndex;
import coda.analysis.ground.ValueRegion;
import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.TruthBounds;
import coda.analysis.program.Assignment;
import coda.analysis.program.Edge;
import coda.analysis.program.FactUpdate;
import coda.analysis.program.Location;
import coda.analysis.program.Procedure;
import coda.analysis.rest.ReactiveSystem.View;
import coda.context.engine.Database;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Makes the {@link View}s of one app, and has each update set the flags of those that it may make
 * stale.
 *
 * <p>It unfolds a goal through the rules, passing constants down as the magic-sets method does.
 * That gives the patterns of the stated facts that an answer depends on, each with whether its
 * coming or its going can bring a new one.
 */
final class Staleness {
  /**
   * Facts of one database whose coming, or else whose going, matters. A column that is not known
   * has any value.
   */
  private record Dependence(Database owner, AbstractFact facts, boolean onTell) {}

  /** For each pattern of the host's facts, the flags of the views that read it. */
  final Map<AbstractFact, Set<Formula>> readersOfHost = new LinkedHashMap<>();

  private final Evaluator evaluator;
  private final Database linked;
  private final Map<Dependence, List<Formula>> readers = new LinkedHashMap<>();

  Staleness(Evaluator evaluator) {
    this.evaluator = evaluator;
    this.linked = evaluator.context.linked;
  }

  /**
   * Returns the view of one answer of a goal.
   *
   * @param answer the constant or region of some of its variables
   * @param bothWays whether an answer that goes is news too
   */
  View viewOf(Goal goal, Map<String, Object> answer, TruthBounds truth, boolean bothWays) {
    if (truth.isExact() && answer.values().stream().allMatch(ValueRegion::isSingle)) {
      return new View(truth, Formula.FALSE, false);
    }
    List<Dependence> roots = new ArrayList<>();
    for (Literal literal : goal.literals()) {
      // A literal that is about no region shows each of its changes in the truth.
      if (!truth.isExact()
          || !literal.variables().stream()
              .allMatch(
                  each ->
                      ValueRegion.isSingle(answer.getOrDefault(each.name(), ValueRegion.ANY)))) {
        addDependences(linked, literal, answer, true, roots);
        addDependences(linked, literal, answer, !bothWays, roots);
      }
    }
    Formula stale = evaluator.program.newFlag();
    boolean readsHost = false;
    for (Dependence each : GraphAlgorithms.reachable(roots, this::throughRules)) {
      readsHost |= each.owner != linked || each.facts.predicate().isHidden();
      if (each.owner == linked) {
        readers.computeIfAbsent(each, key -> new ArrayList<>()).add(stale);
      } else {
        readersOfHost.computeIfAbsent(each.facts, key -> new LinkedHashSet<>()).add(stale);
      }
    }
    return new View(truth, stale, readsHost);
  }

  private List<Dependence> throughRules(Dependence derived) {
    List<Dependence> found = new ArrayList<>();
    for (Rule rule : derived.owner.rules().rulesOf(derived.facts.predicate())) {
      Map<String, Object> bound = new HashMap<>();
      boolean unifies = true;
      for (int i = 0; i < derived.facts.values().size(); i++) {
        Object value = derived.facts.values().get(i);
        if (rule.head().arguments().get(i) instanceof Term.Variable variable
            && value instanceof Constant) {
          bound.put(variable.name(), value);
        } else if (rule.head().arguments().get(i) instanceof Term.Value written) {
          unifies &= ValueRegion.mayEqual(written.constant(), value);
        }
      }
      for (Literal literal : unifies ? rule.body().literals() : List.<Literal>of()) {
        addDependences(derived.owner, literal, bound, derived.onTell, found);
      }
    }
    return found;
  }

  /** An aggregate has another value whenever a fact beneath it comes or goes. */
  private static void addDependences(
      Database database,
      Literal literal,
      Map<String, Object> bound,
      boolean onTell,
      List<Dependence> found) {
    for (Literal.Match match : new Goal(List.of(literal), literal.span()).matches()) {
      List<Object> columns =
          match.atom().arguments().stream()
              .<Object>map(
                  term ->
                      term instanceof Term.Value value
                          ? value.constant()
                          : term instanceof Term.Variable variable
                                  && bound.get(variable.name()) instanceof Constant constant
                              ? constant
                              : ValueRegion.ANY)
              .toList();
      Predicate predicate = match.atom().predicate();
      for (boolean tell :
          literal instanceof Literal.Aggregate
              ? List.of(true, false)
              : List.of(onTell != match.negated())) {
        found.add(
            new Dependence(
                database.ownerOf(predicate), new AbstractFact(predicate, columns), tell));
      }
    }
  }

  /**
   * Has each update in some procedures, and in those that they call, first set the flags that it
   * bears on.
   */
  void instrument(List<Procedure> roots) {
    Map<Predicate, AbstractFactIndex> patterns = new HashMap<>();
    readers.keySet().stream()
        .map(Dependence::facts)
        .distinct()
        .collect(Collectors.groupingBy(AbstractFact::predicate))
        .forEach((predicate, facts) -> patterns.put(predicate, new AbstractFactIndex(facts)));
    for (Procedure procedure :
        readers.isEmpty()
            ? Set.<Procedure>of()
            : GraphAlgorithms.reachable(roots, Procedure::callees)) {
      for (Location location : procedure.locations) {
        location.edges.replaceAll(
            edge ->
                edge instanceof Edge.Update update && update.assignment().change != null
                    ? signalling(update, update.assignment().change, patterns)
                    : edge);
      }
      procedure.locations.clear();
      procedure.layOut(location -> {});
    }
  }

  /** An update that surely changes nothing sets no flag. */
  private Edge signalling(
      Edge.Update update, FactUpdate change, Map<Predicate, AbstractFactIndex> patterns) {
    Assignment signal = new Assignment(null);
    Stream.ofNullable(patterns.get(change.predicate()))
        .flatMap(index -> index.candidates(change.columns()).stream())
        .flatMap(
            facts ->
                readers
                    .getOrDefault(new Dependence(linked, facts, change.tell()), List.of())
                    .stream())
        .forEach(flag -> signal.set(flag.variable, true));
    if (signal.variables.isEmpty()) {
      return update;
    }
    FormulaFactory formulas = evaluator.context.formulas;
    TruthBounds stated = evaluator.context.appFacts.isStated(change, formulas);
    Formula mayChange = change.tell() ? formulas.not(stated.sure()) : stated.may();
    Procedure procedure = update.to().procedure;
    Location test = new Location(procedure);
    Location changing = new Location(procedure);
    Location making = new Location(procedure);
    test.edges.addAll(
        List.of(
            new Edge.Step(mayChange, changing), new Edge.Step(formulas.not(mayChange), making)));
    changing.edges.add(new Edge.Update(signal, making));
    making.edges.add(update);
    return new Edge.Step(Formula.TRUE, test);
  }
}
