package coda.analysis.specialise;

import coda.analysis.ground.ValueRegion;
import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.TruthBounds;
import coda.analysis.program.Location;
import coda.analysis.values.Value;
import coda.lang.core.CoreExpr;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Evaluates {@code for}, by unrolling: the body runs once for each answer that held on entry, in
 * order.
 *
 * <p>The body may change the answers, so those that depend on the app's facts are first noted in
 * flags. An answer with a region has no known place in the order. It may run between any two
 * others, and more than once if it stands for many.
 */
record Loops(Evaluator evaluator) {
  /**
   * An answer, with where it may have held on entry and where it surely did. These may be one flag.
   */
  private record Round(Goals.Answer answer, TruthBounds due, boolean isFlag) {}

  List<Path<Value>> run(CoreExpr.For loop, Environment environment, Location at) {
    Goals.Candidate each = new Goals.Candidate(loop.each(), environment);
    if (environment.isPast()) {
      if (evaluator.globals.seeksPastAdvice()) {
        for (Environment bound : evaluator.goals.bindAny(each)) {
          evaluator.evaluate(loop.each().body(), bound, ProgramWriter.scratch());
        }
      }
      return Path.of(at, Value.Open.ANY);
    }
    return Path.then(
        evaluator.goals.ask(List.of(each), at),
        (from, question) -> {
          List<Goals.Answer> answers = evaluator.goals.answers(question, 0, loop.each().outputs());
          return evaluator.known.reentrantLoops.contains(loop)
              ? anyOrder(each, answers, from)
              : inOrder(loop, each, answers, from);
        });
  }

  private List<Path<Value>> inOrder(
      CoreExpr.For loop, Goals.Candidate each, List<Goals.Answer> answers, Location at) {
    ProgramWriter program = evaluator.program;
    List<Path<Value>> paths = Path.of(at, Value.Open.ANY);
    List<Round> ground = new ArrayList<>();
    List<Round> unordered = new ArrayList<>();
    boolean mayChange =
        answers.size() > 1 && evaluator.known.columns.dependsOnApp(each.source().goal());
    for (Goals.Answer answer : countedOnce(answers)) {
      Round round = new Round(answer, answer.truth(), false);
      if (!answer.isGround() || (mayChange && !answer.truth().equals(TruthBounds.TRUE))) {
        Formula flag = program.newFlag();
        paths =
            optionally(
                paths,
                answer.truth(),
                from -> Path.of(program.set(from, flag, true), Value.Open.ANY));
        round = new Round(answer, TruthBounds.exactly(flag), true);
      }
      (answer.isGround() ? ground : unordered).add(round);
    }
    int recursiveCalls = evaluator.procedures.recursiveCalls();
    for (Round round : ground) {
      paths =
          optionally(
              someOf(each, unordered, paths),
              round.due,
              from ->
                  body(
                      each,
                      round.answer,
                      round.isFlag ? program.set(from, round.due.may(), false) : from));
    }
    Formula allDone =
        evaluator.context.formulas.not(
            evaluator.context.formulas.or(
                unordered.stream().map(round -> round.due.may()).toList()));
    paths =
        Path.then(
            someOf(each, unordered, paths), (from, any) -> program.assume(from, allDone, any));

    // Flags are not local, so a second entry into this loop would overwrite them.
    boolean hasFlags = !unordered.isEmpty() || ground.stream().anyMatch(Round::isFlag);
    if (hasFlags && recursiveCalls != evaluator.procedures.recursiveCalls()) {
      evaluator.known.reentrantLoops.add(loop);
      evaluator.known.rounds.needAnother();
    }
    return paths;
  }

  /**
   * Regions that arithmetic has made can overlap one another, and the constants. Two answers may
   * then be one, which has only one round. So an answer is sure of a round of its own only where no
   * earlier one that overlaps it may hold.
   */
  private List<Goals.Answer> countedOnce(List<Goals.Answer> answers) {
    FormulaFactory formulas = evaluator.context.formulas;
    List<Goals.Answer> counted = new ArrayList<>();
    for (Goals.Answer answer : answers) {
      List<Formula> alone = new ArrayList<>(List.of(answer.truth().sure()));
      if (!answer.isGround()) {
        evaluator.budget.tick();
        counted.stream()
            .filter(answer::overlaps)
            .forEach(earlier -> alone.add(formulas.not(earlier.truth().may())));
      }
      counted.add(
          new Goals.Answer(
              answer.columns(), new TruthBounds(formulas.and(alone), answer.truth().may())));
    }
    return counted;
  }

  /** Does something where a condition may hold, and nothing where it may not. */
  private List<Path<Value>> optionally(
      List<Path<Value>> paths,
      TruthBounds condition,
      Function<Location, List<Path<Value>>> action) {
    return evaluator.program.joinAll(
        Path.then(
            paths,
            (at, any) -> {
              List<Path<Value>> ends =
                  new ArrayList<>(
                      evaluator.program.assume(
                          at, evaluator.context.formulas.not(condition.sure()), any));
              ends.addAll(
                  Path.then(
                      evaluator.program.assume(at, condition.may(), any),
                      (from, same) -> action.apply(from)));
              return ends;
            }));
  }

  /**
   * Runs any of the rounds that are still due. One for a single value is then done, and any other
   * may be.
   */
  private List<Path<Value>> someOf(
      Goals.Candidate each, List<Round> rounds, List<Path<Value>> paths) {
    ProgramWriter program = evaluator.program;
    return rounds.isEmpty()
        ? paths
        : Path.then(
            paths,
            (at, any) -> {
              Location head = program.branch(at);
              for (Round round : rounds) {
                for (Path<Value> end :
                    Path.then(
                        program.assume(head, round.due.may(), any),
                        (from, same) -> body(each, round.answer, from))) {
                  program.jump(program.set(end.at(), round.due.may(), false), head);
                  if (!round.answer.columns().stream().allMatch(ValueRegion::isSingle)) {
                    program.jump(end.at(), head);
                  }
                }
              }
              return Path.of(program.branch(head), any);
            });
  }

  /**
   * Needs no flags. If there may be an answer on entry, the body runs once or more, each time for
   * any.
   */
  private List<Path<Value>> anyOrder(
      Goals.Candidate each, List<Goals.Answer> answers, Location at) {
    ProgramWriter program = evaluator.program;
    TruthBounds some =
        evaluator.context.formulas.any(answers.stream().map(Goals.Answer::truth).toList());
    return optionally(
        Path.of(at, Value.Open.ANY),
        some,
        from -> {
          Location head = program.branch(from);
          List<Path<Value>> ends =
              program.joinAll(
                  Path.then(
                      Path.each(head, answers), (start, answer) -> body(each, answer, start)));
          ends.forEach(end -> program.jump(end.at(), head));
          return Path.then(ends, (end, any) -> Path.of(program.branch(end), any));
        });
  }

  private List<Path<Value>> body(Goals.Candidate each, Goals.Answer answer, Location at) {
    return Path.then(
        Path.each(at, evaluator.goals.bind(each, each.source().outputs(), answer.columns())),
        (from, bound) ->
            evaluator.procedures.invoke(
                each.source().body(), Optional.empty(), bound, Procedures.Use.FOR_EFFECT, from));
  }
}
