package coda.analysis.specialise;

import static java.util.Objects.requireNonNull;

import coda.analysis.ground.CartesianProduct;
import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.TruthBounds;
import coda.analysis.model.GoalEncoder;
import coda.analysis.program.DispatchFailure;
import coda.analysis.program.Location;
import coda.analysis.values.Compound;
import coda.analysis.values.Shape;
import coda.analysis.values.Value;
import coda.context.Span;
import coda.lang.core.Binder;
import coda.lang.core.CoreExpr;
import coda.lang.core.GuardedCase;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Evaluates {@code adapt}, {@code #}, {@code proceed} and the use of a parameter. */
record Dispatches(Evaluator evaluator) {
  /** A variation is followed through at most this many lists of cases. */
  private static final int MAX_VARIATIONS = 4096;

  /**
   * The shape of what {@code proceed} goes on with. The parts are the argument, and a list of
   * variations.
   */
  private record Continuation(int firstCase) implements Shape {}

  /** Cases that are written together. The span is null for the dlets of a parameter. */
  private record Group(@Nullable Span span, @Nullable String name, int size) {}

  /** A dispatch that fails where no case holds. */
  record Check(Span place, List<Group> groups) {}

  /** The case that is taken, and the environment of its body. */
  record Chosen(int index, Environment environment) {}

  /** Where a dispatch goes on with a case; and, if it is no failure, where it does with none. */
  record Selected(List<Path<Chosen>> chosen, List<Path<Value>> missed) {}

  List<Path<Value>> inPlace(CoreExpr.Adapt adapt, Environment environment, Location at) {
    List<Goals.Candidate> cases =
        adapt.cases().stream().map(each -> new Goals.Candidate(each, environment)).toList();
    Check check = new Check(adapt.span(), List.of(new Group(adapt.span(), null, cases.size())));
    return Path.then(
        select(cases, check, environment, at).chosen,
        (from, chosen) ->
            evaluator.evaluate(adapt.cases().get(chosen.index).body(), chosen.environment, from));
  }

  List<Path<Value>> ofParameter(CoreExpr.Parameter use, Environment environment, Location at) {
    List<Goals.Candidate> cases = new ArrayList<>();
    for (Compound dlet : environment.dynamic().dlets()) {
      if (Statements.dletOf(dlet).parameter().equals(use.name())) {
        cases.add(
            new Goals.Candidate(
                Statements.dletOf(dlet).value(),
                requireNonNull(CodeUnit.of(dlet)).open(dlet.parts, environment.dynamic())));
      }
    }
    return run(cases, List.of(new Group(null, null, cases.size())), use, environment, at);
  }

  List<Path<Value>> ofVariation(
      Value variation, Value argument, CoreExpr use, Environment environment, Location at) {
    return resume(
        Compound.list(List.of(variation), Compound.EMPTY_LIST), 0, argument, use, environment, at);
  }

  List<Path<Value>> proceed(
      Value continuation, CoreExpr.Proceed use, Environment environment, Location at) {
    List<Path<Value>> results = new ArrayList<>();
    for (Value member : evaluator.known.splitter.members(continuation)) {
      if (member.isUntyped()) {
        throw evaluator.cannotFollow(use.span(), "this proceed");
      } else if (member instanceof Compound later && later.shape instanceof Continuation shape) {
        results.addAll(
            resume(later.parts.get(1), shape.firstCase, later.parts.get(0), use, environment, at));
      }
    }
    return results;
  }

  /** Dispatches over a list of variations, from some case of the first. */
  private List<Path<Value>> resume(
      Value variations,
      int firstCase,
      Value argument,
      CoreExpr use,
      Environment environment,
      Location at) {
    List<Path<Value>> results = new ArrayList<>();
    for (List<Compound> closures : flatten(variations, use.span())) {
      List<List<Environment>> options = new ArrayList<>();
      for (Compound closure : closures) {
        Environment inside =
            requireNonNull(CodeUnit.of(closure)).open(closure.parts, environment.dynamic());
        options.add(
            evaluator
                .patterns
                .match(sourceOf(closure).parameter(), argument, inside, sourceOf(closure).span())
                .matches());
      }
      evaluator.budget.count(
          (long) options.stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b) / 64,
          MAX_VARIATIONS,
          "variation");
      for (List<Environment> environments : CartesianProduct.of(options)) {
        List<Goals.Candidate> cases = new ArrayList<>();
        List<Group> groups = new ArrayList<>();
        for (int i = 0; i < closures.size(); i++) {
          CoreExpr.Variation source = sourceOf(closures.get(i));
          int first = Math.min(i == 0 ? firstCase : 0, source.cases().size());
          for (int index = first; index < source.cases().size(); index++) {
            cases.add(
                new Goals.Candidate(
                    source.cases().get(index),
                    environments.get(i),
                    continuation(
                        source, closures.subList(i, closures.size()), index + 1, argument)));
          }
          groups.add(
              new Group(
                  source.span(),
                  evaluator.relevance.definitions.nameOf(source).orElse(null),
                  source.cases().size() - first));
        }
        results.addAll(run(cases, groups, use, environment, at));
      }
    }
    return results;
  }

  private static Map<Binder, Value> continuation(
      CoreExpr.Variation source, List<Compound> closures, int nextCase, Value argument) {
    return source.continuation() == null
        ? Map.of()
        : Map.of(
            source.continuation(),
            new Compound(
                new Continuation(nextCase),
                List.of(argument, Compound.list(List.copyOf(closures), Compound.EMPTY_LIST))));
  }

  private static CoreExpr.Variation sourceOf(Compound closure) {
    return (CoreExpr.Variation) requireNonNull(CodeUnit.of(closure)).source;
  }

  /** Returns each list of written variations that a list of variations may come to. */
  private List<List<Compound>> flatten(Value variations, Span place) {
    record Partial(List<Compound> done, Value todo) {}
    List<List<Compound>> lists = new ArrayList<>();
    Deque<Partial> pending = new ArrayDeque<>(List.of(new Partial(List.of(), variations)));
    for (int steps = 0; !pending.isEmpty(); steps++) {
      Partial partial = pending.pop();
      for (Value list : evaluator.known.splitter.members(partial.todo)) {
        if (list.equals(Compound.EMPTY_LIST)) {
          lists.add(partial.done);
        } else if (list instanceof Compound cell && cell.shape == Shape.Plain.CONS) {
          for (Value first : evaluator.known.splitter.members(cell.parts.get(0))) {
            CodeUnit code = CodeUnit.of(first);
            if (first.isUntyped() || steps > MAX_VARIATIONS) {
              throw evaluator.cannotFollow(place, "this variation");
            } else if (first instanceof Compound both && both.shape == Shape.Plain.APPENDED) {
              pending.push(new Partial(partial.done, Compound.list(both.parts, cell.parts.get(1))));
            } else if (code != null && code.source instanceof CoreExpr.Variation) {
              pending.push(
                  new Partial(
                      Stream.concat(partial.done.stream(), Stream.of((Compound) first)).toList(),
                      cell.parts.get(1)));
            }
          }
        }
      }
    }
    return lists;
  }

  /** Each body is a procedure, since it may dispatch over these very cases again. */
  private List<Path<Value>> run(
      List<Goals.Candidate> cases,
      List<Group> groups,
      CoreExpr use,
      Environment environment,
      Location at) {
    Procedures.Use result = new Procedures.Use(evaluator.relevance.isWanted(use), false);
    return Path.then(
        select(cases, new Check(use.span(), groups), environment, at).chosen,
        (from, chosen) ->
            evaluator.procedures.invoke(
                cases.get(chosen.index).source().body(),
                Optional.empty(),
                chosen.environment,
                result,
                from));
  }

  /**
   * Adds the choice among some cases to the program.
   *
   * @param check null if it is no failure that none holds
   */
  Selected select(
      List<Goals.Candidate> cases, @Nullable Check check, Environment environment, Location at) {
    List<Path<Chosen>> chosen = new ArrayList<>();
    List<Path<Value>> missed = new ArrayList<>();
    if (environment.isPast()) {
      for (int i = 0; i < cases.size(); i++) {
        for (Environment bound : evaluator.goals.bindAny(cases.get(i))) {
          chosen.add(new Path<>(at, new Chosen(i, bound)));
        }
      }
      return new Selected(chosen, Path.of(at, Value.Open.ANY));
    }
    for (Path<Goals.Question> asked : evaluator.goals.ask(cases, at)) {
      Goals.Question question = asked.value();
      GoalEncoder.Selection selection =
          evaluator.context.goals.select(question.goals(), question.inputs());
      Location here = evaluator.program.branch(asked.at());
      here.choices =
          IntStream.range(0, cases.size())
              .mapToObj(i -> Map.entry(question.goals().get(i).span(), selection.chosen().get(i)))
              .toList();
      if (check == null) {
        missed.addAll(evaluator.program.assume(here, selection.missed(), Value.Open.ANY));
      } else if (selection.missed() != Formula.FALSE
          && !Spotlight.excusesDispatch(question.slots(), environment, evaluator)) {
        here.failsWhere(
            selection.missed(),
            new Location.Dispatch(check.place, holds -> failures(check, question)));
      }
      for (int i = 0; i < cases.size(); i++) {
        if (selection.chosen().get(i) != Formula.FALSE) {
          chosen.addAll(take(cases.get(i), i, question, selection.chosen().get(i), here));
        }
      }
    }
    return new Selected(evaluator.program.join(chosen), missed);
  }

  private static List<DispatchFailure> failures(Check check, Goals.Question question) {
    List<DispatchFailure> failures = new ArrayList<>();
    int first = 0;
    for (Group group : check.groups) {
      failures.add(
          new DispatchFailure(
              group.span,
              group.name,
              question.goals().subList(first, first + group.size),
              question.inputs()));
      first += group.size;
    }
    return failures.stream().limit(DispatchFailure.MAX_SHOWN).toList();
  }

  /**
   * A case takes its least answer. The outputs after the last that it needs do not bear on that
   * one.
   */
  private List<Path<Chosen>> take(
      Goals.Candidate candidate, int index, Goals.Question question, Formula chosen, Location at) {
    List<GuardedCase.Output> needed = evaluator.goals.neededOutputs(candidate.source());
    List<GuardedCase.Output> all = candidate.source().outputs();
    List<GuardedCase.Output> outputs =
        all.subList(0, needed.isEmpty() ? 0 : all.indexOf(needed.get(needed.size() - 1)) + 1);
    List<Goals.Answer> answers =
        outputs.isEmpty()
            ? List.of(new Goals.Answer(List.of(), TruthBounds.TRUE))
            : evaluator.goals.answers(question, index, outputs);
    FormulaFactory formulas = evaluator.context.formulas;
    List<Path<Chosen>> paths = new ArrayList<>();
    Formula noneLess = Formula.TRUE;
    for (Goals.Answer answer : answers) {
      Formula guard =
          formulas.and(
              List.of(chosen, answer.truth().may(), answer.isGround() ? noneLess : Formula.TRUE));
      paths.addAll(
          Path.then(
              evaluator.program.assume(at, guard, answer),
              (from, taken) ->
                  Path.each(
                      from,
                      evaluator.goals.bind(candidate, outputs, taken.columns()).stream()
                          .map(bound -> new Chosen(index, bound))
                          .toList())));
      if (answers.size() <= Limits.MAX_ORDERED_ANSWERS || answer.truth().sure().isConstant()) {
        noneLess = formulas.and(noneLess, formulas.not(answer.truth().sure()));
      }
    }
    return paths;
  }
}
