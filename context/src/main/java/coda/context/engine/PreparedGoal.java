package coda.context.engine;

import static java.util.Objects.requireNonNull;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Term;
import coda.support.Prose;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A goal that is planned once and asked many times, like a prepared statement. Its inputs are the
 * values of its splices, by index. An answer is a distinct tuple of values for its variables, and
 * answers are ordered column by column.
 *
 * <p>Results are cached until the inputs change, or a relation that the goal reads. Each method may
 * throw {@link DiagnosticException}, on overflow or at a limit.
 */
public final class PreparedGoal {
  /** More answers than this stay as ids, which take less room, until they are read. */
  private static final int FEW_ANSWERS = 64;

  final ConstantTable constants;
  final GoalSource source;
  private final Span span;
  private final int width;
  private final boolean hasInputs;
  private final boolean solutionsAreDistinct;
  private final boolean asksForWholeRelation;
  private final List<Term> results;
  private final Set<Stratum> owner;

  private final Memo<Optional<List<Constant>>> leastMemo = new Memo<>(this::findLeast);
  private final Memo<List<List<Constant>>> answersMemo = new Memo<>(this::findAnswers);

  /** A cached result, valid until the inputs or a relation of the goal change. */
  final class Memo<T> {
    private final Function<List<Constant>, T> compute;
    private GoalSource.@Nullable Reading reading;
    private long version;
    private long changeCount;
    private List<Constant> inputs = List.of();
    private @Nullable T result;

    Memo(Function<List<Constant>, T> compute) {
      this.compute = compute;
    }

    void invalidate() {
      result = null;
    }

    T get(List<Constant> given) {
      T cached = result;
      return cached != null && changeCount == constants.changeCount && !hasInputs
          ? cached
          : revalidate(given);
    }

    private T revalidate(List<Constant> given) {
      long now = refresh(given);
      // The version belongs to this reading, though computing may move the goal to another.
      GoalSource.Reading present = reading();
      if (result == null || reading != present || now != version || !given.equals(inputs)) {
        result = compute.apply(given);
        inputs = given;
        reading = present;
        version = now;
      }
      changeCount = constants.changeCount;
      return result;
    }
  }

  /**
   * Prepares a goal. The {@code owner} holds each stratum that must be closed with the database.
   */
  PreparedGoal(JoinPlanner.Scope scope, Goal goal, List<String> variables, Set<Stratum> owner) {
    this.constants = scope.constants();

    this.span = goal.span();
    this.width = variables.size();
    List<Term> leaves = goal.literals().stream().flatMap(l -> l.leaves().stream()).toList();
    int inputs =
        leaves.stream()
            .mapToInt(t -> t instanceof Term.Splice s ? s.index() + 1 : 0)
            .max()
            .orElse(0);
    this.hasInputs = inputs > 0;
    List<Term> seed =
        IntStream.range(0, inputs).<Term>mapToObj(i -> new Term.Splice(i, goal.span())).toList();
    this.results =
        variables.stream().<Term>map(v -> new Term.Variable(v, false, goal.span())).toList();
    this.source = new GoalSource(scope, goal, seed, results);
    this.owner = owner;

    this.solutionsAreDistinct =
        leaves.stream().noneMatch(Term.Wildcard.class::isInstance)
            && variables.size() == BoundVariables.boundVariables(goal).size();
    this.asksForWholeRelation =
        solutionsAreDistinct
            && width == leaves.size()
            && goal.literals().size() == 1
            && goal.literals().get(0) instanceof Literal.Match match
            && !match.negated();
  }

  /** Tells whether a goal with no inputs has an answer. */
  public boolean holds() {
    return least(List.of()) != null;
  }

  /** Returns the least answer, or null. */
  public @Nullable List<Constant> least(List<Constant> inputs) {
    return leastMemo.get(inputs).orElse(null);
  }

  private Optional<List<Constant>> findLeast(List<Constant> inputs) {
    Least least = new Least();
    reading().plan.run(constants.idsOf(inputs), least);
    return Optional.ofNullable(least.tuple).map(constants::constantsOf);
  }

  /** Returns all answers, sorted. The list does not change when the facts do. */
  public List<List<Constant>> answers(List<Constant> inputs) {
    return answersMemo.get(inputs);
  }

  private List<List<Constant>> findAnswers(List<Constant> inputs) {
    RowSet rows = distinctSolutions(inputs);
    Integer[] order = new Integer[rows.size()];
    Arrays.setAll(order, row -> row);
    Arrays.sort(order, (a, b) -> compare(rows, a, b));
    List<List<Constant>> answers =
        new AbstractList<>() {
          @Override
          public List<Constant> get(int index) {
            return constants.constantsOf(rows.tuple(order[index]));
          }

          @Override
          public int size() {
            return order.length;
          }
        };
    if (order.length <= FEW_ANSWERS) {
      return List.copyOf(answers);
    }
    constants.register(rows);
    return answers;
  }

  /**
   * Finds the answers that went and came, by merging two lists of them. A goal whose facts have not
   * changed gives the very same list.
   */
  @SuppressWarnings("ReferenceEquality")
  public static void difference(
      List<List<Constant>> before,
      List<List<Constant>> after,
      Consumer<List<Constant>> gone,
      Consumer<List<Constant>> come) {
    for (int i = 0, j = 0; before != after && (i < before.size() || j < after.size()); ) {
      int order =
          i == before.size()
              ? 1
              : j == after.size() ? -1 : Fact.compareRows(before.get(i), after.get(j));
      if (order < 0) {
        gone.accept(before.get(i));
      } else if (order > 0) {
        come.accept(after.get(j));
      }
      i += order <= 0 ? 1 : 0;
      j += order >= 0 ? 1 : 0;
    }
  }

  /** Counts the answers of a goal that has no inputs. */
  public long count() {
    if (asksForWholeRelation) {
      source.refresh(List.of());
      return reading().relations[0].count();
    }
    if (!solutionsAreDistinct) {
      return distinctSolutions(List.of()).size();
    }
    refresh(List.of());
    long[] count = {0};
    reading().plan.run(new int[0], tuple -> ++count[0] > 0);
    return count[0];
  }

  RowSet distinctSolutions(List<Constant> inputs) {
    refresh(inputs);
    JoinPlan plan = reading().plan;
    RowSet rows = new RowSet(width);
    long limit = plan.scope.budget().maxDerived;
    plan.run(
        constants.idsOf(inputs),
        tuple -> {
          if (rows.add(tuple) && rows.size() > limit) {
            throw tooManyAnswers(limit);
          }
          return width > 0;
        });
    return rows;
  }

  /** Returns how many rows the goal's relations have. */
  long rowsRead() {
    long rows = 0;
    for (Relation relation : reading().relations) {
      rows += relation.count();
    }
    return rows;
  }

  /** Returns what the goal reads. It changes when the goal goes from whole relations to demand. */
  GoalSource.Reading reading() {
    return source.reading();
  }

  /** Returns a new view of the answers for some inputs, valid while the reading stays. */
  AnswerView openView(List<Constant> inputs) {
    AnswerView view =
        constants.register(
            new AnswerView(reading().plan.scope, withInputs(reading().goal, inputs), results));
    owner.add(requireNonNull(view.producer));
    return view;
  }

  void closeView(AnswerView view) {
    owner.remove(view.producer);
    requireNonNull(view.producer).close();
  }

  private static Goal withInputs(Goal goal, List<Constant> inputs) {
    return goal.map(
        leaf ->
            leaf instanceof Term.Splice splice
                ? new Term.Value(inputs.get(splice.index()), splice.span())
                : leaf);
  }

  private DiagnosticException tooManyAnswers(long limit) {
    return new DiagnosticException(
        Diagnostic.limit(
            "too-many-facts",
            span,
            "this goal has more than the limit of " + Prose.count(limit, "answer"),
            "narrow the goal, or raise --max-facts"));
  }

  /** Brings the goal's relations up to date, and returns a number that changes when they do. */
  private long refresh(List<Constant> inputs) {
    source.refresh(inputs);
    JoinPlan plan = reading().plan;
    long version = 0;
    for (Relation relation : reading().relations) {
      Stratum.refresh(relation);
      version += relation.version;
    }
    for (AggregateView view : plan.scope.views().values()) {
      view.catchUp();
    }
    plan.scope.budget().begin();
    return version;
  }

  /** Compares two rows in the order of answers. */
  private int compare(RowSet rows, int a, int b) {
    for (int column = 0; column < width; column++) {
      if (rows.cell(a, column) != rows.cell(b, column)) {
        return constants.compare(rows.cell(a, column), rows.cell(b, column));
      }
    }
    return 0;
  }

  int compare(int[] a, int[] b) {
    int column = Arrays.mismatch(a, b);
    return column < 0 ? 0 : constants.compare(a[column], b[column]);
  }

  private final class Least implements JoinPlan.Sink {
    int @Nullable [] tuple;

    @Override
    public boolean accept(int[] solution) {
      if (tuple == null || compare(solution, tuple) < 0) {
        tuple = solution.clone();
      }
      return width > 0;
    }
  }
}
