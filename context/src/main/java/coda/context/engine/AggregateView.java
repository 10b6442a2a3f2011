package coda.context.engine;

import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.syntax.Atom;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Rule;
import coda.context.syntax.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The values of one aggregate, tabled by group and maintained by delta.
 *
 * <p>A group is computed when a join first demands it, as with magic sets. So its body may use the
 * inputs in any way, as {@code N = count : { score(_, T), T > S }} uses {@code S}. The ways to
 * match are the facts of a hidden rule, which a {@link Stratum} maintains like any other:
 *
 * <pre>
 * way(Inputs…, Locals…, Value) :- demanded(Inputs…), body, Value = term.
 * </pre>
 *
 * <p>Each way that comes or goes updates the {@link Accumulator} of its group. A change therefore
 * costs the same however large the group is.
 */
final class AggregateView {
  /** A view may grow by this many rows, beyond what its owner and its inputs account for. */
  private static final int GROWTH_SLACK = 1000;

  /** The errors that a group which is no longer wanted could cause. */
  private static final Set<String> ERRORS_OF_GROUPS =
      Set.of("overflow", "too-many-facts", "too-large-value");

  /** The inputs of the groups whose values the last {@link #catchUp} changed. */
  final RowSet changed;

  private final Literal.Aggregate aggregate;
  private final Stratum stratum;
  private final Relation demanded;
  private final Relation ways;

  /** By their rows in {@link #demanded}. */
  private final List<Group> groups = new ArrayList<>();

  private final List<Group> touched = new ArrayList<>();

  /** The rows that the owner's first evaluation needed, or -1 until that is known. */
  private long baseline = -1;

  private final class Group {
    final int row = groups.size();
    Accumulator accumulator = new Accumulator(aggregate);
    boolean isTouched;
    boolean overflows;
    @Nullable Constant value;
    @Nullable Constant previous;

    Accumulator touch() {
      if (!isTouched) {
        isTouched = true;
        touched.add(this);
      }
      return accumulator;
    }

    /** Reads the accumulator, and tells whether the outcome has changed. */
    boolean publish() {
      boolean overflowed = overflows;
      previous = value;
      try {
        value = accumulator.value();
        overflows = false;
      } catch (ArithmeticException e) {
        value = null;
        overflows = true;
      }
      return overflows != overflowed || !Objects.equals(value, previous);
    }
  }

  /** The facts of the hidden rule. A row starts with the inputs, and ends with the value. */
  private final class Ways extends Relation {
    private final ConstantTable table;
    private final int[] key = new int[demanded.arity];

    Ways(int arity, ConstantTable table) {
      super(arity, table);
      this.table = table;
    }

    @Override
    boolean add(int[] tuple) {
      boolean isNew = super.add(tuple);
      if (isNew) {
        accumulatorOf(tuple).add(table.constant(tuple[arity - 1]));
      }
      return isNew;
    }

    @Override
    boolean remove(int[] tuple) {
      boolean wasThere = super.remove(tuple);
      if (wasThere) {
        accumulatorOf(tuple).remove(table.constant(tuple[arity - 1]));
      }
      return wasThere;
    }

    @Override
    void clear() {
      super.clear();
      for (Group group : groups) {
        group.touch();
        group.accumulator = new Accumulator(aggregate);
      }
    }

    private Accumulator accumulatorOf(int[] tuple) {
      System.arraycopy(tuple, 0, key, 0, key.length);
      return groups.get(demanded.find(key)).touch();
    }
  }

  AggregateView(Literal.Aggregate aggregate, JoinPlanner.Scope scope) {
    this.aggregate = aggregate;
    ConstantTable constants = scope.constants();
    Span span = aggregate.span();
    List<Term> inputs =
        IntStream.range(0, aggregate.inputs().size())
            .<Term>mapToObj(i -> new Term.Variable("input " + i, false, span))
            .toList();
    Atom demand = new Atom("demanded group", inputs, span);
    List<Literal> literals = new ArrayList<>(Goal.of(demand).literals());
    literals.addAll(aggregate.withInputs(inputs).ways().literals());
    Goal body = new Goal(literals, span);
    List<String> columns = new ArrayList<>(BoundVariables.boundVariables(body));
    columns.remove(Literal.Aggregate.VALUE);
    columns.add(Literal.Aggregate.VALUE);
    Atom head =
        new Atom(
            "way to match",
            columns.stream().<Term>map(name -> new Term.Variable(name, false, span)).toList(),
            span);

    this.changed = new RowSet(inputs.size());
    this.demanded = constants.register(new Relation(inputs.size(), constants));
    this.ways = constants.register(new Ways(columns.size(), constants));
    this.stratum = new Stratum(scope.budget().separate());
    ways.producer = stratum;
    stratum.outputs.put(head.predicate(), ways);
    Map<Predicate, Relation> hidden = Map.of(demand.predicate(), demanded, head.predicate(), ways);
    stratum.addRule(
        new Rule(head, body),
        predicate ->
            hidden.containsKey(predicate)
                ? hidden.get(predicate)
                : scope.relations().apply(predicate),
        constants);
  }

  /**
   * Returns the value of a group, or null if it has none. The view must have {@linkplain #catchUp
   * caught up}.
   *
   * @throws DiagnosticException on overflow, or at a limit
   */
  @Nullable Constant valueOf(int[] key) {
    int row = demanded.find(key);
    Group group = row == RowSet.NONE ? demand(key) : groups.get(row);
    if (group.overflows) {
      throw Arithmetic.overflow(aggregate);
    }
    return group.value;
  }

  private Group demand(int[] key) {
    Group group = new Group();
    groups.add(group);
    demanded.add(key);
    group.touch();
    Stratum.refresh(ways);
    group.publish();
    return group;
  }

  /**
   * Returns at least the value that a group had before the last {@link #catchUp}. It demands
   * nothing.
   */
  List<Constant> recentValuesOf(int[] key) {
    int row = demanded.find(key);
    return row == RowSet.NONE
        ? List.of()
        : Stream.of(groups.get(row).previous, groups.get(row).value)
            .filter(Objects::nonNull)
            .distinct()
            .toList();
  }

  /**
   * Applies the changes to the relations that the body reads, which must be up to date. Returns
   * false if it has forgotten its groups instead, so that its owner must evaluate afresh.
   *
   * <p>A view cannot tell which groups are still wanted. So it forgets them all when they have
   * grown too many, or when one of them fails.
   */
  boolean catchUp() {
    changed.clear();
    if (groups.isEmpty()) {
      return true;
    }
    if (isOvergrown() || !refreshes()) {
      forgetGroups();
      return false;
    }
    for (Group group : touched) {
      group.isTouched = false;
      if (group.publish()) {
        changed.add(demanded.tuple(group.row));
      }
    }
    touched.clear();
    return true;
  }

  private boolean refreshes() {
    try {
      Stratum.refresh(ways);
      return true;
    } catch (DiagnosticException e) {
      if (!ERRORS_OF_GROUPS.contains(e.diagnostics().get(0).code())) {
        throw e;
      }
      return false;
    }
  }

  /** The bound is such that the growth pays for evaluating afresh. */
  private boolean isOvergrown() {
    long rows = (long) ways.size() + groups.size();
    baseline = baseline < 0 ? rows : baseline;
    long read = 0;
    for (StratumInput input : stratum.inputs.values()) {
      read += input.relation == demanded ? 0 : input.relation.size();
    }
    return rows > GROWTH_SLACK + 2 * (baseline + read);
  }

  private void forgetGroups() {
    groups.clear();
    touched.clear();
    demanded.clear();
    stratum.clear();
    baseline = -1;
  }

  void close() {
    stratum.close();
  }
}
