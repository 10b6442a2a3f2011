package coda.analysis.specialise;

import coda.analysis.ground.ColumnFamily;
import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.program.Activation;
import coda.analysis.program.Location;
import coda.analysis.program.Procedure;
import coda.analysis.values.Compound;
import coda.analysis.values.Origin;
import coda.analysis.values.Value;
import coda.analysis.values.ValueComparisons;
import coda.context.syntax.Goal;
import coda.lang.code.PlainType;
import coda.lang.core.CoreExpr;
import coda.lang.core.EntryPoint;
import coda.lang.core.GuardedCase;
import coda.lang.history.AppHistory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Evaluates the start and the handlers. A handler gets one activation for each answer or event that
 * is told apart.
 */
final class Activations {
  private final Evaluator evaluator;
  private final Spotlight spotlight;
  private final List<Activation> activations = new ArrayList<>();

  /** Where the stored facts have been set up. */
  private Formula isSetUp = Formula.TRUE;

  /** Where the start has run. */
  private Formula hasStarted = Formula.TRUE;

  /**
   * Adds the setting up of the stored facts, if they need any. It must run first, so flags then
   * keep the order of the start and the handlers.
   */
  Activations(Evaluator evaluator, Spotlight spotlight, StoredFacts stored) {
    this.evaluator = evaluator;
    this.spotlight = spotlight;
    Procedure setup = new Procedure(Optional.empty());
    Optional<Location> end = stored.setUp(evaluator, setup.entry);
    if (end.isPresent()) {
      isSetUp = evaluator.program.newFlag();
      hasStarted = evaluator.program.newFlag();
      finish(setup, Path.of(evaluator.program.set(end.get(), isSetUp, true), Value.Open.ANY));
      activations.add(Activation.of(Activation.Kind.SETUP, setup));
    }
  }

  /** Returns them all, the one that runs first at the front. */
  List<Activation> all() {
    return activations;
  }

  /** Returns where each invariant may be broken. */
  Map<Goal, Formula> violations() {
    Map<Goal, Formula> violations = new LinkedHashMap<>();
    FormulaFactory formulas = evaluator.context.formulas;
    spotlight
        .violations()
        .forEach(
            (invariant, ways) ->
                violations.put(
                    invariant,
                    formulas.or(ways.stream().map(way -> formulas.and(isSetUp, way)).toList())));
    return violations;
  }

  /** Adds the start and the handlers. */
  void add(AppCode app) {
    Procedure first = new Procedure(Optional.empty());
    Formula isDue =
        hasStarted.isConstant() ? Formula.TRUE : evaluator.context.formulas.not(hasStarted);
    List<Path<Environment.Dynamic>> ends =
        evaluator.program.assume(first.entry, isDue, Environment.Dynamic.of(Environment.Mode.PAST));
    ends = Path.then(ends, (at, dynamic) -> evaluator.globals.declare(app.past(), dynamic, at));
    ends =
        Path.then(
            ends,
            (at, dynamic) ->
                evaluator.globals.declare(
                    app.declarations(), dynamic.in(Environment.Mode.CHECKED), at));
    for (CoreExpr main : app.main()) {
      ends =
          Path.then(
              ends,
              (at, dynamic) ->
                  Path.map(
                      evaluator.evaluate(main, Environment.empty(dynamic), at), any -> dynamic));
    }
    finish(
        first,
        hasStarted.isConstant()
            ? ends
            : Path.then(
                ends,
                (at, dynamic) -> Path.of(evaluator.program.set(at, hasStarted, true), dynamic)));
    if (!app.hasStarted() || evaluator.program.acts(first)) {
      activations.add(
          Activation.of(app.hasStarted() ? Activation.Kind.SETUP : Activation.Kind.START, first));
    }
    // The top-level dlets and advice are the same on every path. If there is none, no handler runs.
    if (!ends.isEmpty()) {
      Environment environment = Environment.empty(ends.get(0).value());
      List<AppHistory.Handler> descriptions = evaluator.context.input.app().history().handlers();
      for (int i = 0; i < app.handlers().size(); i++) {
        handler(app.handlers().get(i), descriptions.get(i), environment);
      }
    }
  }

  private void finish(Procedure procedure, List<? extends Path<?>> ends) {
    ends.forEach(end -> evaluator.program.jump(end.at(), procedure.exit));
    procedure.layOut(location -> {});
  }

  private void handler(
      EntryPoint.Handler handler, AppHistory.Handler description, Environment environment) {
    if (handler instanceof EntryPoint.OnAnswer onAnswer) {
      onAnswer(onAnswer.guarded(), description, environment);
    } else if (handler instanceof EntryPoint.OnEvent onEvent) {
      onEvent(onEvent, description, environment);
    } else {
      add(description, Map.of(), List.of(), at -> Path.of(at, environment), handler.body());
    }
  }

  /**
   * A goal's splices can read only top-level variables, so they are evaluated anew in each
   * activation.
   */
  private void onAnswer(
      GuardedCase source, AppHistory.Handler description, Environment environment) {
    Goals.Candidate candidate = new Goals.Candidate(source, environment);
    List<GuardedCase.Output> outputs = evaluator.goals.neededOutputs(source);
    Map<List<Object>, Map<Goals.Question, Formula>> answers = new LinkedHashMap<>();
    for (Path<Goals.Question> asked :
        evaluator.goals.ask(List.of(candidate), ProgramWriter.scratch())) {
      for (Goals.Answer answer : evaluator.goals.answers(asked.value(), 0, outputs)) {
        answers
            .computeIfAbsent(answer.columns(), key -> new HashMap<>())
            .put(asked.value(), answer.truth().may());
      }
    }
    if (answers.isEmpty()) {
      add(
          description,
          Map.of(),
          List.of(),
          at -> trigger(source, Formula.FALSE, List.of(), at),
          source.body());
    }
    answers.forEach(
        (columns, guards) -> {
          Map<String, Object> values = new LinkedHashMap<>();
          List<Spotlight.Slot> slots = new ArrayList<>();
          for (GuardedCase.Output output : outputs) {
            slots.add(
                new Spotlight.Slot(
                    evaluator.goals.familyOf(source, output.binder()), columns.get(values.size())));
            values.put(output.binder().name(), columns.get(values.size()));
          }
          List<Environment> bound = evaluator.goals.bind(candidate, outputs, columns);
          add(
              description,
              values,
              slots,
              at ->
                  Path.then(
                      evaluator.goals.ask(List.of(candidate), at),
                      (from, question) ->
                          trigger(
                              source, guards.getOrDefault(question, Formula.FALSE), bound, from)),
              source.body());
        });
  }

  private List<Path<Environment>> trigger(
      GuardedCase source, Formula holds, List<Environment> bound, Location at) {
    at.choices =
        Stream.concat(at.choices.stream(), Stream.of(Map.entry(source.goal().span(), holds)))
            .toList();
    return Path.then(evaluator.program.assume(at, holds, bound), Path::each);
  }

  private void onEvent(
      EntryPoint.OnEvent handler, AppHistory.Handler description, Environment environment) {
    PlainType.Fields record =
        evaluator.context.input.app().core().events().stream()
            .filter(event -> event.name().equals(handler.event()))
            .findFirst()
            .orElseThrow()
            .type();
    Origin origin =
        evaluator.known.origin(
            handler.span(), handler.window() == null ? record : new PlainType.ListOf(record));
    for (Value event : evaluator.known.splitter.fresh(origin)) {
      Map<String, Object> values = new LinkedHashMap<>();
      List<Spotlight.Slot> slots = new ArrayList<>();
      if (event instanceof Compound fields) {
        fields
            .fields()
            .forEach(
                (label, value) -> {
                  Optional<ColumnFamily> family = origin.field(label).flatMap(Origin::family);
                  family.ifPresent(
                      of -> slots.add(new Spotlight.Slot(of, ValueComparisons.asColumn(value))));
                  family.ifPresent(of -> values.put(label, ValueComparisons.asColumn(value)));
                });
      }
      List<Environment> bound =
          evaluator
              .patterns
              .match(handler.parameter(), event, environment, handler.span())
              .matches();
      add(description, values, slots, at -> Path.each(at, bound), handler.body());
    }
  }

  /** Takes what leads from the entry to the start of the body. */
  private void add(
      AppHistory.Handler description,
      Map<String, Object> values,
      List<Spotlight.Slot> slots,
      Function<Location, List<Path<Environment>>> opening,
      CoreExpr body) {
    Procedure procedure = new Procedure(Optional.empty());
    boolean excused = Spotlight.excuses(slots, evaluator);
    Environment.Mode mode = excused ? Environment.Mode.OUT_OF_SPOTLIGHT : Environment.Mode.CHECKED;
    List<Path<Value>> ends =
        Path.then(
            evaluator.program.join(
                Path.then(
                    evaluator.program.assume(procedure.entry, hasStarted, mode),
                    (at, any) -> opening.apply(at))),
            (at, bound) ->
                evaluator.procedures.invoke(
                    body,
                    Optional.empty(),
                    bound.under(bound.dynamic().in(mode)),
                    Procedures.Use.FOR_EFFECT,
                    at));
    finish(
        procedure,
        Path.then(
            ends,
            (at, any) ->
                evaluator.program.assume(
                    at, excused ? spotlight.assumption() : Formula.TRUE, any)));
    activations.add(Activation.of(description, procedure, values));
  }
}
