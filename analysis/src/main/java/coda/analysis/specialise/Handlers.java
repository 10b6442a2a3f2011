package coda.analysis.specialise;

import coda.analysis.logic.Formula;
import coda.analysis.logic.TruthBounds;
import coda.analysis.program.Activation;
import coda.analysis.program.Location;
import coda.analysis.program.Procedure;
import coda.analysis.values.Compound;
import coda.analysis.values.Origin;
import coda.analysis.values.Shape;
import coda.analysis.values.Value;
import coda.analysis.values.ValueComparisons;
import coda.lang.code.PlainType;
import coda.lang.core.CoreExpr;
import coda.lang.core.EntryPoint;
import coda.lang.core.GuardedCase;
import coda.lang.history.AppHistory;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Evaluates an app's handlers. One gets an activation for each answer or event that is told apart.
 *
 * @param hasStarted where the start has run
 * @param environment the top-level dlets and advice
 */
record Handlers(
    Evaluator evaluator, Spotlight spotlight, Formula hasStarted, Environment environment) {
  /**
   * The activation of a handler for one answer of its goal.
   *
   * @param truths where it is an answer, for each way to give the goal's splices values
   */
  record Answered(
      Activation activation, List<Object> columns, Map<Goals.Question, TruthBounds> truths) {}

  /**
   * Returns the activations of any handler. Answers that differ only in what its body does not need
   * are one.
   */
  List<Activation> of(EntryPoint.Handler handler, AppHistory.Handler description) {
    if (handler instanceof EntryPoint.OnAnswer onAnswer) {
      GuardedCase source = onAnswer.guarded();
      List<Answered> answered =
          onAnswer(source, description, evaluator.goals.neededOutputs(source));
      return answered.isEmpty()
          ? List.of(
              activation(
                  description,
                  Map.of(),
                  List.of(),
                  at -> trigger(source, Formula.FALSE, List.of(), at),
                  source.body()))
          : answered.stream().map(Answered::activation).toList();
    } else if (handler instanceof EntryPoint.OnEvent onEvent) {
      return onEvent(onEvent, description);
    }
    return List.of(
        activation(
            description, Map.of(), List.of(), at -> Path.of(at, environment), handler.body()));
  }

  /**
   * A goal's splices can read only top-level variables, so they are evaluated anew in each
   * activation.
   */
  List<Answered> onAnswer(
      GuardedCase source, AppHistory.Handler description, List<GuardedCase.Output> outputs) {
    Goals.Candidate candidate = new Goals.Candidate(source, environment);
    Map<List<Object>, Map<Goals.Question, TruthBounds>> answers = new LinkedHashMap<>();
    for (Path<Goals.Question> asked :
        evaluator.goals.ask(List.of(candidate), ProgramWriter.scratch())) {
      for (Goals.Answer answer : evaluator.goals.answers(asked.value(), 0, outputs)) {
        answers
            .computeIfAbsent(answer.columns(), key -> new LinkedHashMap<>())
            .put(asked.value(), answer.truth());
      }
    }
    List<Answered> answered = new ArrayList<>();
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
          Activation activation =
              activation(
                  description,
                  values,
                  slots,
                  at ->
                      Path.then(
                          evaluator.goals.ask(List.of(candidate), at),
                          (from, question) ->
                              trigger(
                                  source,
                                  guards.getOrDefault(question, TruthBounds.FALSE).may(),
                                  bound,
                                  from)),
                  source.body());
          answered.add(new Answered(activation, columns, guards));
        });
    return answered;
  }

  private List<Path<Environment>> trigger(
      GuardedCase source, Formula holds, List<Environment> bound, Location at) {
    at.choices =
        Stream.concat(at.choices.stream(), Stream.of(Map.entry(source.goal().span(), holds)))
            .toList();
    return Path.then(evaluator.program.assume(at, holds, bound), Path::each);
  }

  private List<Activation> onEvent(EntryPoint.OnEvent handler, AppHistory.Handler description) {
    List<Activation> activations = new ArrayList<>();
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
      collectFields(event, origin, "", values, slots);
      List<Environment> bound =
          evaluator
              .patterns
              .match(handler.parameter(), event, environment, handler.span())
              .matches();
      activations.add(
          activation(description, values, slots, at -> Path.each(at, bound), handler.body()));
    }
    return activations;
  }

  /**
   * Notes the fields of a record that are told apart, each by its path, such as {@code at.room}.
   */
  private static void collectFields(
      Value record,
      Origin origin,
      String prefix,
      Map<String, Object> values,
      List<Spotlight.Slot> slots) {
    if (!(record instanceof Compound fields && fields.shape instanceof Shape.Fields)) {
      return;
    }
    fields
        .fields()
        .forEach(
            (label, value) ->
                origin
                    .field(label)
                    .ifPresent(
                        field -> {
                          field
                              .family()
                              .ifPresent(
                                  family -> {
                                    slots.add(
                                        new Spotlight.Slot(
                                            family, ValueComparisons.asColumn(value)));
                                    values.put(prefix + label, ValueComparisons.asColumn(value));
                                  });
                          collectFields(value, field, prefix + label + ".", values, slots);
                        }));
  }

  /** Takes what leads from the entry to the start of the body. */
  private Activation activation(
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
    evaluator.program.finish(
        procedure,
        Path.then(
            ends,
            (at, any) ->
                evaluator.program.assume(
                    at, excused ? spotlight.assumption() : Formula.TRUE, any)));
    return Activation.of(description, procedure, values);
  }
}
