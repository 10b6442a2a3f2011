package coda.analysis.specialise;

import coda.analysis.ground.CutPoints;
import coda.analysis.ground.Grounder;
import coda.analysis.logic.Formula;
import coda.analysis.logic.OverBudgetException;
import coda.analysis.model.Comparands;
import coda.analysis.model.ContextEncoding;
import coda.analysis.model.HostEncoding;
import coda.analysis.model.Model;
import coda.analysis.model.ModelBuilder;
import coda.analysis.model.Precision;
import coda.analysis.program.Activation;
import coda.analysis.program.BooleanProgram;
import coda.analysis.program.CallGraph;
import coda.analysis.program.Monitor;
import coda.analysis.rest.ReactiveSystem;
import coda.analysis.rest.ReactiveSystem.App;
import coda.analysis.rest.ReactiveSystem.Output;
import coda.analysis.rest.ReactiveSystem.Property;
import coda.context.engine.Database;
import coda.context.host.HostContext;
import coda.context.syntax.Atom;
import coda.context.syntax.Clauses;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Builds the {@link ReactiveSystem} of some apps. They share one encoding of the host and one set
 * of cuts, so they go through the rounds of the {@link Specialiser} together.
 */
public final class SystemSpecialiser {
  /**
   * The system, and for each of its apps the model in which a failure can be explained.
   *
   * @param canList whether {@link Limits#LISTING} would follow more
   */
  public record Result(ReactiveSystem system, Map<App, Model> models, boolean canList) {}

  private final Map<String, Specialisation> apps = new LinkedHashMap<>();
  private final ModelBuilder first;
  private final HostContext host;
  private final Optional<List<Goal>> policies;
  private final Precision precision;
  private final CutPoints cuts;

  /** Each policy and {@code never}, with its wildcards named. */
  private final IdentityHashMap<Goal, Goal> named = new IdentityHashMap<>();

  /**
   * Takes the apps by name, in the order of their turns.
   *
   * @param policies if present, the apps are judged together against these. Otherwise one app is
   *     judged alone, against its own promises.
   */
  public SystemSpecialiser(
      Map<String, ModelBuilder> builders,
      Optional<List<Goal>> policies,
      Precision precision,
      Limits limits) {
    this.first = builders.values().iterator().next();
    this.host = first.input().host();
    this.policies = policies;
    this.precision = precision;
    List<StoredFacts> stored = new ArrayList<>();
    Set<Fact> ownOutputs = new HashSet<>();
    for (ModelBuilder app : builders.values()) {
      app.input()
          .app()
          .context()
          .outputs()
          .forEach(output -> ownOutputs.addAll(app.linked().statedFacts(output)));
    }
    this.cuts =
        Comparands.ofHost(
            host,
            fact ->
                (host.envelope().covers(fact) && !ownOutputs.contains(fact))
                    || stored.stream().anyMatch(each -> each.isSummarised(fact)));
    policies
        .orElse(List.of())
        .forEach(policy -> cuts.add(host.database(), null, named(policy), splice -> List.of()));
    builders.forEach(
        (name, builder) -> {
          AppCode code = AppCode.restartable(builder.input());
          Clauses clauses = builder.input().app().context().clauses();
          stored.add(new StoredFacts(builder, code.relevance().definitions));
          List<Goal> observed = new ArrayList<>();
          if (policies.isEmpty()) {
            clauses.nevers().forEach(never -> observed.add(named(never)));
          }
          clauses.outputs().forEach(output -> observed.add(Specialisation.allOf(output)));
          apps.put(
              name,
              new Specialisation(
                  builder, code, stored.get(stored.size() - 1), cuts, observed, precision, limits));
          clauses.outputs().forEach(output -> joinColumns(builder.linked(), output.predicate()));
        });
  }

  private Goal named(Goal promise) {
    return named.computeIfAbsent(promise, Goal::withNamedWildcards);
  }

  /** Values pass from an app's output to the host's. */
  private void joinColumns(Database app, Predicate output) {
    for (int i = 0; i < output.arity(); i++) {
      cuts.merge(
          cuts.spliced(cuts.ofColumn(app, output, i)), cuts.ofColumn(host.database(), output, i));
    }
  }

  /**
   * Runs the rounds.
   *
   * @throws OverBudgetException at a counted limit, or at code that it cannot follow
   */
  public Result build() {
    List<PredicateDeclaration> system =
        apps.values().stream()
            .flatMap(app -> app.builder.input().app().context().clauses().declarations().stream())
            .toList();
    while (true) {
      Round round = new Round(new HostEncoding(first, system, () -> cuts, precision));
      if (!endRound()) {
        Result result = round.finish();
        // The host's constraints are encoded last, and may still add cuts.
        if (!endRound()) {
          return result;
        }
      }
    }
  }

  private boolean endRound() {
    return apps.values().stream().map(app -> app.known.endRound()).toList().contains(true);
  }

  private final class Round {
    private final HostEncoding encoding;
    private final Map<App, ReactiveApp> evaluated = new LinkedHashMap<>();
    private final List<Property> properties = new ArrayList<>();
    private final List<Output> outputs = new ArrayList<>();
    private final Set<Predicate> connected = new HashSet<>();

    Round(HostEncoding encoding) {
      this.encoding = encoding;
      apps.forEach(
          (name, app) -> {
            ReactiveApp reactive = new ReactiveApp(name, app, app.beginRound(encoding));
            evaluated.put(reactive.app(), reactive);
          });
      if (policies.isPresent()) {
        Set<Predicate> policed =
            host.database()
                .rules()
                .beneath(
                    policies.get().stream()
                        .flatMap(policy -> policy.predicates().stream())
                        .toList());
        Outputs ofApps = new Outputs(encoding, evaluated);
        connect(output -> policed.contains(output) || ofApps.isPublished(output));
        addPolicies(policies.get());
      } else {
        evaluated.forEach(this::addPromises);
      }
    }

    /**
     * Connects the apps to some more of the host's outputs. A house offers many that nothing needs.
     */
    private void connect(java.util.function.Predicate<Predicate> isNeeded) {
      List<Predicate> more =
          host.outputs().stream()
              .filter(output -> !connected.contains(output))
              .filter(isNeeded)
              .toList();
      connected.addAll(more);
      outputs.addAll(new Outputs(encoding, evaluated).of(more));
    }

    /**
     * An output that no app can publish is left out of the join. A policy that pairs the values of
     * each device thus costs what the apps can ask of it, and not what the host offers.
     */
    private void addPolicies(List<Goal> policies) {
      Evaluator any = evaluated.values().iterator().next().evaluator;
      Set<Formula> unpublished =
          outputs.stream()
              .filter(output -> output.sources().isEmpty())
              .map(Output::variable)
              .collect(Collectors.toSet());
      OutputExclusion exclusion =
          new OutputExclusion(encoding.formulas, evaluated.values(), outputs);
      java.util.function.Predicate<Atom> isOfApps =
          atom ->
              !Collections.disjoint(
                  host.database().rules().beneath(List.of(atom.predicate())), host.outputs());
      for (Goal policy : policies) {
        waysToBreak(policy, isOfApps, encoding.grounder, unpublished, any).stream()
            .map(exclusion::strengthened)
            .filter(way -> !way.contains(Formula.FALSE))
            .forEach(
                way ->
                    properties.add(
                        new Property(Property.Kind.POLICY, Optional.empty(), policy, way)));
      }
    }

    private void addPromises(App app, ReactiveApp reactive) {
      ContextEncoding context = reactive.evaluator.context;
      Clauses clauses = context.input.app().context().clauses();
      java.util.function.Predicate<Atom> isOwn =
          atom -> context.linked.ownerOf(atom.predicate()) == context.linked;
      for (Goal never : clauses.nevers()) {
        waysToBreak(never, isOwn, context.grounder, Set.of(), reactive.evaluator)
            .forEach(
                way ->
                    properties.add(
                        new Property(Property.Kind.NEVER, Optional.of(app), never, way)));
      }
      for (PredicateDeclaration output : clauses.outputs()) {
        Outputs.misfits(context, output)
            .forEach(
                (goal, where) ->
                    waysOf(where)
                        .forEach(
                            way ->
                                properties.add(
                                    new Property(
                                        Property.Kind.OUTPUT, Optional.of(app), goal, way))));
      }
    }

    /** Returns the different conjunctions under which a promise may be broken. */
    private List<List<Formula>> waysToBreak(
        Goal goal,
        java.util.function.Predicate<Atom> isOfApps,
        Grounder grounder,
        Set<Formula> absent,
        Evaluator evaluator) {
      return Spotlight.waysToBreakAtRest(named(goal), isOfApps, grounder, absent, evaluator)
          .stream()
          .filter(way -> !way.isExcused())
          .flatMap(way -> waysOf(way.truth().may()))
          .distinct()
          .toList();
    }

    private static Stream<List<Formula>> waysOf(Formula broken) {
      return broken.flattened(Formula.Kind.OR).stream().map(way -> way.flattened(Formula.Kind.AND));
    }

    Result finish() {
      List<Activation> activations = new ArrayList<>();
      evaluated.forEach(
          (app, reactive) -> {
            reactive.staleness.instrument(
                app.activations().stream().map(Activation::procedure).toList());
            activations.addAll(app.activations());
          });
      BooleanProgram code =
          encoding.programOf(
              CallGraph.of(activations), Map.of(), (BitSet) encoding.variables.ofHost.clone());
      if (policies.isPresent()) {
        connect(encoding::hasEncoded);
      }
      Map<App, Model> models = new LinkedHashMap<>();
      evaluated.forEach(
          (app, reactive) -> models.put(app, reactive.evaluator.context.modelOf(code)));
      return new Result(
          new ReactiveSystem(
              code,
              List.copyOf(evaluated.keySet()),
              hostMonitors(),
              outputs,
              properties,
              policies.isPresent()),
          models,
          apps.values().stream().anyMatch(app -> app.known.canList));
    }

    /**
     * To an app that is alone, the host need not be at rest when the app is. So the host's memory
     * of its outputs is left to change freely.
     */
    private List<Monitor> hostMonitors() {
      BitSet moving = new BitSet();
      for (Predicate output : policies.isPresent() ? Set.<Predicate>of() : host.outputs()) {
        if (encoding.grounder.hasEvaluated(output)) {
          encoding.variablesOf(output).values().forEach(variable -> moving.set(variable.variable));
        }
      }
      List<Monitor> kept = new ArrayList<>();
      for (Monitor monitor : encoding.memory.monitors) {
        if (!moving.isEmpty()
            && Formula.support(List.of(monitor.atom().sure(), monitor.atom().may()))
                .intersects(moving)) {
          monitor.memory().forEach(variable -> moving.set(variable.variable));
        } else {
          kept.add(monitor);
        }
      }
      return kept;
    }
  }
}
