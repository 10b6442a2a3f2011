package coda.analysis.specialise;

import static java.util.Objects.requireNonNull;

import coda.analysis.ground.AbstractFact;
import coda.analysis.ground.AbstractFactIndex;
import coda.analysis.ground.ValueRegion;
import coda.analysis.logic.Formula;
import coda.analysis.logic.TruthBounds;
import coda.analysis.model.ContextEncoding;
import coda.analysis.model.HostEncoding;
import coda.analysis.rest.ReactiveSystem.App;
import coda.analysis.rest.ReactiveSystem.Output;
import coda.analysis.rest.ReactiveSystem.Source;
import coda.context.Span;
import coda.context.syntax.Atom;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Connects the facts that apps publish to the outputs of their host. */
record Outputs(HostEncoding host, Map<App, ReactiveApp> apps) {
  /** Returns an output for each abstract fact of some predicates. */
  List<Output> of(List<Predicate> predicates) {
    List<Output> outputs = new ArrayList<>();
    for (Predicate predicate : predicates) {
      Map<AbstractFact, Output> own = new LinkedHashMap<>();
      host.variablesOf(predicate)
          .forEach(
              (fact, variable) ->
                  own.put(fact, new Output(fact, variable, new ArrayList<>(), new ArrayList<>())));
      apps.forEach((app, reactive) -> addSources(app, reactive, predicate, own));
      outputs.addAll(own.values());
    }
    addReaders(outputs);
    return outputs;
  }

  private void addSources(
      App app, ReactiveApp reactive, Predicate predicate, Map<AbstractFact, Output> outputs) {
    ContextEncoding context = reactive.evaluator.context;
    Map<AbstractFact, TruthBounds> own =
        isDeclared(context, predicate) ? context.grounder.factsOf(predicate) : Map.of();
    listValues(reactive.evaluator, predicate, own.keySet());
    AbstractFactIndex index = new AbstractFactIndex(List.copyOf(own.keySet()));
    Set<List<Constant>> published = publishedBy(context, predicate);
    if (own.isEmpty() && published.isEmpty()) {
      return;
    }
    Goal any = Goal.of(Atom.any(predicate, Span.startOf(context.input.app().source())));
    List<String> names = BoundVariables.boundVariables(any);
    outputs.forEach(
        (fact, output) -> {
          TruthBounds truth =
              host.formulas.any(
                  index.candidates(fact.values()).stream()
                      .filter(each -> overlap(each, fact))
                      .map(
                          each ->
                              liesWithin(each, fact)
                                  ? requireNonNull(own.get(each))
                                  : requireNonNull(own.get(each)).weakened())
                      .toList());
          TruthBounds now = ReactiveApp.isAmong(fact.values(), published);
          if (truth.may() != Formula.FALSE || now.may() != Formula.FALSE) {
            Map<String, Object> answer = new HashMap<>();
            names.forEach(name -> answer.put(name, fact.values().get(answer.size())));
            output
                .sources()
                .add(new Source(app, reactive.staleness.viewOf(any, answer, truth, true), now));
          }
        });
  }

  /** Tells whether some app declares a predicate as an output, or has published a fact of it. */
  boolean isPublished(Predicate predicate) {
    return apps.values().stream()
        .map(app -> app.evaluator.context)
        .anyMatch(app -> isDeclared(app, predicate) || !publishedBy(app, predicate).isEmpty());
  }

  private static Set<List<Constant>> publishedBy(ContextEncoding app, Predicate predicate) {
    return app.input.past().stream()
        .flatMap(past -> past.published().stream())
        .filter(fact -> fact.predicate().equals(predicate))
        .map(Fact::values)
        .collect(Collectors.toSet());
  }

  /** Tells whether an app declares a predicate as an output. */
  static boolean isDeclared(ContextEncoding app, Predicate predicate) {
    return app.input.app().context().clauses().outputs().stream()
        .anyMatch(each -> each.predicate().equals(predicate));
  }

  /** A rule may compute constants that the host's output is not cut at. */
  private static void listValues(Evaluator app, Predicate output, Set<AbstractFact> facts) {
    for (int i = 0; i < output.arity(); i++) {
      int column = i;
      app.known.list(
          app.known.columns.familyOf(output, column),
          facts.stream()
              .map(fact -> fact.values().get(column))
              .filter(Constant.class::isInstance)
              .map(Constant.class::cast)
              .distinct()
              .toList());
    }
  }

  private void addReaders(List<Output> outputs) {
    Map<AbstractFact, Output> byFact = new LinkedHashMap<>();
    outputs.forEach(output -> byFact.put(output.fact(), output));
    Map<Predicate, AbstractFactIndex> indexes = new HashMap<>();
    byFact.keySet().stream()
        .collect(Collectors.groupingBy(AbstractFact::predicate))
        .forEach((predicate, facts) -> indexes.put(predicate, new AbstractFactIndex(facts)));
    for (ReactiveApp app : apps.values()) {
      app.staleness.readersOfHost.forEach(
          (pattern, flags) ->
              Stream.ofNullable(indexes.get(pattern.predicate()))
                  .flatMap(index -> index.candidates(pattern.values()).stream())
                  .forEach(fact -> requireNonNull(byFact.get(fact)).readers().addAll(flags)));
    }
  }

  static boolean overlap(AbstractFact one, AbstractFact other) {
    return IntStream.range(0, one.values().size())
        .allMatch(i -> ValueRegion.mayEqual(one.values().get(i), other.values().get(i)));
  }

  private static boolean liesWithin(AbstractFact inner, AbstractFact outer) {
    return IntStream.range(0, inner.values().size())
        .allMatch(
            i ->
                ValueRegion.mustEqual(inner.values().get(i), outer.values().get(i))
                    || inner.values().get(i).equals(outer.values().get(i)));
  }

  /**
   * Returns the facts of an app's output that can fit none of the host's shapes, each as a goal and
   * with where it may hold. Whether a computed value fits is left to the check at run time.
   */
  static Map<Goal, Formula> misfits(ContextEncoding context, PredicateDeclaration output) {
    Predicate predicate = output.predicate();
    List<AbstractFact> shapes =
        !context.input.host().outputs().contains(predicate)
            ? List.of()
            : List.copyOf(context.host.variablesOf(predicate).keySet());
    AbstractFactIndex index = new AbstractFactIndex(shapes);
    Map<Goal, Formula> misfits = new LinkedHashMap<>();
    context
        .grounder
        .factsOf(predicate)
        .forEach(
            (fact, truth) -> {
              boolean isComputed = !fact.isGround() && !shapes.isEmpty();
              if (!isComputed
                  && index.candidates(fact.values()).stream()
                      .noneMatch(shape -> overlap(shape, fact))) {
                misfits.put(Goal.of(Atom.of(fact.example(null), output.span())), truth.may());
              }
            });
    return misfits;
  }
}
