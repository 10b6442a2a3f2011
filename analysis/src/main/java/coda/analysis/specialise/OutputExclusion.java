package coda.analysis.specialise;

import static java.util.Objects.requireNonNull;

import coda.analysis.ground.AbstractFact;
import coda.analysis.ground.AbstractFactIndex;
import coda.analysis.ground.Grounder;
import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.rest.ReactiveSystem.Output;
import coda.context.syntax.Predicate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Knows which outputs cannot be published at once, as they are values of one computed fact.
 *
 * <p>Take {@code target(X) :- celsius(T), X = T + 2}. The model does not know which region {@code
 * X} lies in, so it lets the app publish each of them, and several at once. Yet there is only one
 * {@code T}. When the host is at rest, each app has published just the facts that it has. So two
 * different outputs then need two apps, or two instances in one app, or an instance that stands for
 * many facts.
 */
final class OutputExclusion {
  /** An instance of an output in one app. It is equal only to itself. */
  private static final class Producer {
    final Grounder.Instance instance;

    Producer(Grounder.Instance instance) {
      this.instance = instance;
    }
  }

  /** The producers of one predicate in all apps, by their abstract facts. */
  private record Producers(AbstractFactIndex index, Map<AbstractFact, List<Producer>> byFact) {}

  private final FormulaFactory formulas;
  private final Collection<ReactiveApp> apps;
  private final Map<Formula, AbstractFact> facts = new HashMap<>();
  private final Map<Predicate, Producers> byPredicate = new HashMap<>();
  private final Map<AbstractFact, Set<Producer>> byOutput = new HashMap<>();

  OutputExclusion(FormulaFactory formulas, Collection<ReactiveApp> apps, List<Output> outputs) {
    this.formulas = formulas;
    this.apps = apps;
    outputs.forEach(output -> facts.put(output.variable(), output.fact()));
  }

  /** Adds to a conjunction what follows, at a rest of the host, from each pair of outputs in it. */
  List<Formula> strengthened(List<Formula> conjuncts) {
    List<AbstractFact> published =
        conjuncts.stream().flatMap(each -> Stream.ofNullable(facts.get(each))).toList();
    Set<Formula> all = new LinkedHashSet<>(conjuncts);
    for (int i = 0; i < published.size(); i++) {
      for (AbstractFact earlier : published.subList(0, i)) {
        whereBoth(earlier, published.get(i)).ifPresent(all::add);
      }
    }
    return List.copyOf(all);
  }

  /** Returns where two outputs can both hold, if one fact might else be taken for both. */
  private Optional<Formula> whereBoth(AbstractFact one, AbstractFact other) {
    if (!one.predicate().equals(other.predicate()) || Outputs.overlap(one, other)) {
      return Optional.empty();
    }
    Set<Producer> ofOne = producersOf(one);
    Set<Producer> ofOther = producersOf(other);
    if (ofOne.stream().noneMatch(each -> each.instance.isSingle() && ofOther.contains(each))) {
      return Optional.empty();
    }
    List<Formula> ways = new ArrayList<>();
    for (Producer first : ofOne) {
      List<Formula> seconds =
          ofOther.stream()
              .filter(second -> !(second.equals(first) && first.instance.isSingle()))
              .map(second -> second.instance.may())
              .toList();
      ways.add(formulas.and(first.instance.may(), formulas.or(seconds)));
    }
    return Optional.of(formulas.or(ways));
  }

  private Set<Producer> producersOf(AbstractFact output) {
    Producers all = byPredicate.computeIfAbsent(output.predicate(), this::collect);
    return byOutput.computeIfAbsent(
        output,
        key ->
            all.index.candidates(output.values()).stream()
                .filter(fact -> Outputs.overlap(fact, output))
                .flatMap(fact -> requireNonNull(all.byFact.get(fact)).stream())
                .collect(Collectors.toCollection(LinkedHashSet::new)));
  }

  private Producers collect(Predicate output) {
    Map<AbstractFact, List<Producer>> byFact =
        apps.stream()
            .map(app -> app.evaluator.context)
            .filter(context -> Outputs.isDeclared(context, output))
            .flatMap(context -> context.grounder.instancesOf(output).stream())
            .map(Producer::new)
            .collect(
                Collectors.groupingBy(
                    each -> each.instance.fact(), LinkedHashMap::new, Collectors.toList()));
    return new Producers(new AbstractFactIndex(List.copyOf(byFact.keySet())), byFact);
  }
}
