package coda.analysis.specialise;

import coda.analysis.ground.ColumnFamily;
import coda.analysis.ground.ValueRegion;
import coda.analysis.logic.Formula;
import coda.analysis.logic.TruthBounds;
import coda.analysis.program.Location;
import coda.analysis.values.Value;
import coda.analysis.values.ValueComparisons;
import coda.context.syntax.ColumnType;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Term;
import coda.lang.core.Binder;
import coda.lang.core.CoreExpr;
import coda.lang.core.GuardedCase;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts values into goals, and takes values out of their answers. */
record Goals(Evaluator evaluator) {
  /**
   * A case, and the environment that its splices and its body see.
   *
   * @param continuation what a {@code proceed} in its body goes on with, if it can have one
   */
  record Candidate(GuardedCase source, Environment environment, Map<Binder, Value> continuation) {
    Candidate(GuardedCase source, Environment environment) {
      this(source, environment, Map.of());
    }
  }

  /**
   * The goals of some cases, for one way to give their splices values. A constant stands in the
   * goal itself, and any other value is left as a splice.
   *
   * @param slots the value of each distinct splice, by its index in the goals
   */
  record Question(List<Goal> goals, List<Spotlight.Slot> slots) {
    List<Object> inputs() {
      return slots.stream().map(Spotlight.Slot::value).toList();
    }
  }

  /** One answer of a goal: a constant or a region for each of some outputs, and where it is one. */
  record Answer(List<Object> columns, TruthBounds truth) {
    boolean isGround() {
      return columns.stream().allMatch(Constant.class::isInstance);
    }

    /** Tells whether this and another may stand for the same values. */
    boolean overlaps(Answer other) {
      return IntStream.range(0, columns.size())
          .allMatch(i -> ValueRegion.mayEqual(columns.get(i), other.columns.get(i)));
    }
  }

  /** The first of the splices of a dispatch that are sure to have one value. */
  private record Input(
      CoreExpr expr,
      Environment environment,
      ColumnFamily family,
      Goal goal,
      Term.Splice term,
      boolean isMatched) {}

  /** The splices of a dispatch, as positions in its distinct inputs. */
  private record Splices(List<Input> inputs, List<int[]> positions) {}

  /**
   * Evaluates the splices of some cases, and returns a path for each question that they can ask.
   * The VM evaluates a splice only when it gets to its case, but a splice changes nothing.
   */
  List<Path<Question>> ask(List<Candidate> cases, Location at) {
    Splices splices = splicesOf(cases);
    List<Path<List<Spotlight.Slot>>> paths = Path.of(at, List.of());
    for (Input input : splices.inputs) {
      int before = paths.size();
      paths =
          evaluator.program.join(
              Path.then(
                  paths,
                  (from, slots) ->
                      Path.map(
                          columnsOf(input, before, from),
                          column ->
                              Stream.concat(
                                      slots.stream(),
                                      Stream.of(new Spotlight.Slot(input.family.root(), column)))
                                  .toList())));
    }
    return Path.map(
        paths,
        slots ->
            new Question(
                IntStream.range(0, cases.size())
                    .mapToObj(i -> instance(cases.get(i).source, splices.positions.get(i), slots))
                    .toList(),
                slots));
  }

  private Splices splicesOf(List<Candidate> cases) {
    Columns columns = evaluator.known.columns;
    List<Input> inputs = new ArrayList<>();
    List<int[]> positions = new ArrayList<>();
    Map<Object, Integer> numbers = new HashMap<>();
    IdentityHashMap<Environment, Integer> environments = new IdentityHashMap<>();
    for (Candidate each : cases) {
      Goal goal = columns.goalOf(each.source);
      int[] own = new int[each.source.splices().size()];
      for (Literal literal : goal.literals()) {
        for (Term leaf : literal.leaves()) {
          if (leaf instanceof Term.Splice term) {
            CoreExpr expr = each.source.splices().get(term.index());
            Input input =
                new Input(
                    expr,
                    each.environment,
                    columns.cuts.ofSplice(term),
                    goal,
                    term,
                    goal.matches().stream().anyMatch(match -> match.leaves().contains(term)));
            Object key =
                List.of(
                    environments.computeIfAbsent(each.environment, any -> environments.size()),
                    valueKey(expr));
            int number = numbers.computeIfAbsent(key, any -> inputs.size());
            if (number == inputs.size()) {
              inputs.add(input);
            } else if (input.isMatched && !inputs.get(number).isMatched) {
              columns.cuts.merge(inputs.set(number, input).family, input.family);
            }
            columns.cuts.merge(inputs.get(number).family, input.family);
            own[term.index()] = number;
          }
        }
      }
      positions.add(own);
    }
    return new Splices(inputs, positions);
  }

  /**
   * Two expressions share a key if they apply the same operators and fields to the same variables.
   */
  private static Object valueKey(CoreExpr expr) {
    if (expr instanceof CoreExpr.Variable variable) {
      return variable.binder();
    } else if (expr instanceof CoreExpr.Literal literal) {
      return literal.value();
    } else if (expr instanceof CoreExpr.Select select) {
      return List.of(select.label(), valueKey(select.record()));
    } else if (expr instanceof CoreExpr.Operation operation) {
      return List.of(
          operation.operator(), operation.operands().stream().map(Goals::valueKey).toList());
    }
    return expr.span();
  }

  /**
   * Takes how many paths there are already, and does not split a value if that would make too many.
   */
  private List<Path<Object>> columnsOf(Input input, int paths, Location at) {
    return Path.then(
        valuesOf(input, at),
        (from, value) -> {
          ColumnType type = typeOf(input, value);
          List<Object> columns =
              type == null
                  ? List.of(ValueComparisons.asColumn(value))
                  : evaluator.known.classify(value, input.family, type);
          if (input.isMatched
              && evaluator.known.limits.symbols()
              && columns.stream().anyMatch(ValueRegion.class::isInstance)) {
            evaluator.known.columns.cuts.needSymbols(input.family, 1);
          }
          boolean fits =
              columns.size() == 1
                  || (long) paths * columns.size() <= evaluator.known.limits.cases();
          return Path.each(
              from, fits && !columns.isEmpty() ? columns : List.<Object>of(ValueRegion.ANY));
        });
  }

  /**
   * A splice that calls a function may never return, and an earlier case may still be chosen. So it
   * is evaluated aside, and no path ends in it.
   */
  private List<Path<Value>> valuesOf(Input input, Location at) {
    if (evaluator.relevance.definitions.surelyReturns(input.expr)) {
      List<Path<Value>> paths = evaluator.evaluate(input.expr, input.environment, at);
      return paths.isEmpty() ? Path.of(at, Value.Open.ANY) : paths;
    }
    List<Value> values =
        evaluator.evaluate(input.expr, input.environment, ProgramWriter.scratch()).stream()
            .map(Path::value)
            .toList();
    return Path.each(at, values.isEmpty() ? List.of(Value.Open.ANY) : values);
  }

  /** Returns the type of a splice's column, or else that of its value; null if neither tells. */
  private @Nullable ColumnType typeOf(Input input, Value value) {
    if (input.isMatched) {
      return evaluator.known.columns.typeOf(input.goal, input.term::equals).orElse(null);
    }
    Object column = ValueComparisons.asColumn(value);
    if (input.term.isFloat() || column instanceof Constant) {
      return input.term.isFloat()
          ? ColumnType.FLOAT
          : column instanceof Constant.Text ? ColumnType.STRING : ColumnType.INT;
    }
    return switch (((ValueRegion) column).sort()) {
      case STRING -> ColumnType.STRING;
      case WHOLE -> ColumnType.INT;
      case NUMBER -> ColumnType.FLOAT;
      case ANY -> null;
    };
  }

  private Goal instance(GuardedCase source, int[] positions, List<Spotlight.Slot> slots) {
    Goal goal = evaluator.known.columns.goalOf(source);
    if (positions.length == 0) {
      return goal;
    }
    Goal instance =
        goal.map(
            leaf -> {
              if (!(leaf instanceof Term.Splice splice)) {
                return leaf;
              }
              int index = positions[splice.index()];
              return slots.get(index).value() instanceof Constant constant
                  ? new Term.Value(constant, splice.isFloat(), leaf.span())
                  : new Term.Splice(index, splice.isFloat(), leaf.span());
            });
    evaluator.known.columns.cuts.addInstance(goal, instance);
    return instance;
  }

  /** Returns the outputs of a case that its body needs. */
  List<GuardedCase.Output> neededOutputs(GuardedCase source) {
    return source.outputs().stream()
        .filter(output -> evaluator.relevance.isNeeded(output.binder()))
        .toList();
  }

  /**
   * Returns the answers of one goal of a question for some outputs. The ground ones come first, in
   * order.
   */
  List<Answer> answers(Question question, int index, List<GuardedCase.Output> outputs) {
    Goal goal = question.goals.get(index);
    List<Answer> answers = new ArrayList<>();
    if (outputs.isEmpty()) {
      answers.add(new Answer(List.of(), evaluator.context.goals.truthOf(goal, question.inputs())));
    } else {
      evaluator
          .context
          .grounder
          .answers(
              goal,
              question.inputs(),
              outputs.stream().map(output -> output.binder().name()).toList())
          .forEach((columns, truth) -> answers.add(new Answer(columns, truth)));
    }
    answers.removeIf(answer -> answer.truth.may() == Formula.FALSE);
    answers.sort(Goals::inOrder);
    evaluator.known.mostAnswers = Math.max(evaluator.known.mostAnswers, answers.size());
    return answers;
  }

  private static int inOrder(Answer a, Answer b) {
    int order = Boolean.compare(b.isGround(), a.isGround());
    for (int i = 0; order == 0 && i < a.columns.size() && a.isGround(); i++) {
      order = ((Constant) a.columns.get(i)).compareTo((Constant) b.columns.get(i));
    }
    return order;
  }

  /**
   * Returns the environments of a case's body, with the needed ones of some outputs bound to an
   * answer.
   */
  List<Environment> bind(
      Candidate candidate, List<GuardedCase.Output> outputs, List<Object> columns) {
    Set<Binder> used = evaluator.relevance.uses(candidate.source.body());
    Map<Binder, Value> visible = new HashMap<>(candidate.environment.variables());
    visible.putAll(candidate.continuation);
    List<Environment> environments =
        List.of(new Environment(visible, candidate.environment.dynamic()).keeping(used::contains));
    for (int i = 0; i < outputs.size(); i++) {
      Binder binder = outputs.get(i).binder();
      if (evaluator.relevance.isNeeded(binder)) {
        List<Value> cases =
            evaluator.known.domains.read(
                columns.get(i),
                outputs.get(i).isFloat(),
                familyOf(candidate.source, binder),
                evaluator.known.origin(binder, null));
        List<Value> kept =
            (long) environments.size() * cases.size() <= evaluator.known.limits.cases()
                    || cases.size() == 1
                ? cases
                : List.of(Value.Open.ANY);
        environments =
            environments.stream()
                .flatMap(before -> kept.stream().map(value -> before.with(binder, value)))
                .toList();
      }
    }
    return environments;
  }

  /** Does as {@link #bind} for an answer of which only the types are known. */
  List<Environment> bindAny(Candidate candidate) {
    List<GuardedCase.Output> outputs = neededOutputs(candidate.source);
    List<Object> columns = new ArrayList<>();
    for (GuardedCase.Output output : outputs) {
      columns.add(
          evaluator
              .known
              .columns
              .typeOf(
                  candidate.source.goal(),
                  term ->
                      term instanceof Term.Variable variable
                          && variable.name().equals(output.binder().name()))
              .map(ValueRegion::of)
              .orElse(ValueRegion.ANY));
    }
    return bind(candidate, outputs, columns);
  }

  ColumnFamily familyOf(GuardedCase source, Binder output) {
    return evaluator.known.columns.cuts.ofVariable(
        evaluator.known.columns.goalOf(source), output.name());
  }
}
