package coda.context.engine;

import static java.util.Objects.requireNonNull;

import coda.context.syntax.Atom;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Constant;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Predicate;
import coda.context.syntax.Term;
import coda.support.IntList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Compiles literals to an index nested-loop join, as a chain of closures over an array of
 * registers. Each variable, constant and splice has one register.
 *
 * <p>With {@code X} bound, {@code edge(X, Y), Y < 5} becomes three steps. The first looks up {@code
 * X} in an index of {@code edge}, and puts each {@code Y} in its register. The second tests {@code
 * Y < 5}, and the third emits the result.
 */
final class JoinPlanner {
  /** What the plans of one rule or goal work with. */
  record Scope(
      Function<Predicate, Relation> relations,
      ConstantTable constants,
      EvaluationBudget budget,
      Map<Literal.Aggregate, AggregateView> views) {
    Scope(
        Function<Predicate, Relation> relations, ConstantTable constants, EvaluationBudget budget) {
      this(relations, constants, budget, Map.of());
    }

    /** Returns this scope with a new view for each aggregate of a goal. */
    Scope withViewsFor(Goal goal) {
      Map<Literal.Aggregate, AggregateView> own = new LinkedHashMap<>();
      goal.aggregates().forEach(each -> own.put(each, new AggregateView(each, this)));
      return own.isEmpty() ? this : new Scope(relations, constants, budget, own);
    }
  }

  /** The indexes that the steps read, to bring up to date before they run. */
  final List<HashIndex> indexes = new ArrayList<>();

  private final JoinPlan plan;
  private final ConstantTable constants;
  private final IntList initialValues = new IntList();
  private final Map<Object, Integer> registers = new HashMap<>();

  /** In the order in which they get their values. */
  private final Set<String> bound = new LinkedHashSet<>();

  JoinPlanner(JoinPlan plan) {
    this.plan = plan;
    this.constants = plan.scope.constants();
  }

  /** Returns fresh registers, with the constants in place. */
  int[] registers() {
    return initialValues.toArray();
  }

  /** Compiles the pattern that a run starts from. Its splices are the run's inputs. */
  RowPattern seed(List<Term> terms) {
    return pattern(terms, true);
  }

  JoinStep steps(List<Literal> literals, List<Term> results) {
    return chain(literals, results, () -> emit(results));
  }

  /** Solves those of some literals that can be solved, and then runs a last step. */
  private JoinStep chain(List<Literal> literals, List<Term> results, Supplier<JoinStep> last) {
    List<Literal> rest = new ArrayList<>(literals);
    rest.removeIf(l -> !plan.visibility.exact() && !(l instanceof Literal.Compare) && l.negated());
    Set<String> bindable = new HashSet<>(bound);
    Map<String, Integer> uses = new HashMap<>();
    for (Literal literal : rest) {
      for (Term.Variable variable : literal.variables()) {
        uses.merge(variable.name(), 1, Integer::sum);
        if (literal instanceof Literal.Compare || !literal.negated()) {
          bindable.add(variable.name());
        }
      }
    }
    for (Term result : results) {
      if (result instanceof Term.Variable variable) {
        uses.merge(variable.name(), 1, Integer::sum);
      }
    }
    Deque<UnaryOperator<JoinStep>> links = new ArrayDeque<>();
    for (int i; (i = JoinOrder.next(rest, bound, bindable)) >= 0; ) {
      Literal literal = rest.remove(i);
      links.push(
          literal instanceof Literal.Match match
              ? match(match, uses)
              : literal instanceof Literal.Aggregate aggregate
                  ? aggregate(aggregate, rest)
                  : compare((Literal.Compare) literal, rest));
    }
    JoinStep step = last.get();
    for (UnaryOperator<JoinStep> link : links) {
      step = link.apply(step);
    }
    return step;
  }

  private JoinStep emit(List<Term> results) {
    int[] from = results.stream().mapToInt(this::register).toArray();
    int[] tuple = new int[from.length];
    return values -> {
      for (int i = 0; i < tuple.length; i++) {
        tuple[i] = values[from[i]];
      }
      return plan.sink.accept(tuple);
    };
  }

  private UnaryOperator<JoinStep> match(Literal.Match match, Map<String, Integer> uses) {
    boolean bindsAnything =
        match.variables().stream()
            .anyMatch(v -> !bound.contains(v.name()) && uses.getOrDefault(v.name(), 0) > 1);
    UnaryOperator<JoinStep> scan = scan(match.atom());
    if (bindsAnything && !match.negated()) {
      return scan;
    }
    // A semi-join or anti-join: nothing later depends on which row matches, so one is enough.
    JoinStep noRowMatches = scan.apply(JoinStep.STOP);
    boolean negated = match.negated();
    return next -> values -> noRowMatches.run(values) != negated || next.run(values);
  }

  private UnaryOperator<JoinStep> scan(Atom atom) {
    List<Term> arguments = atom.arguments();
    int[] columns =
        IntStream.range(0, arguments.size())
            .filter(column -> BoundVariables.isKnown(arguments.get(column), bound))
            .toArray();
    int[] key = Arrays.stream(columns).map(column -> register(arguments.get(column))).toArray();
    RowPattern pattern = pattern(arguments, false);
    Relation relation = plan.scope.relations().apply(atom.predicate());
    boolean ranked = plan.visibility.ranked().contains(atom.predicate());
    StratumInput input = plan.visibility.inputs().get(atom.predicate());
    return next -> {
      JoinStep present =
          new ScanStep(plan, relation, ranked, index(relation, columns), key, pattern, next);
      if (input == null) {
        return present;
      }
      JoinStep removed =
          new ScanStep(
              plan, input.removed, false, index(input.removed, columns), key, pattern, next);
      return values -> present.run(values) && removed.run(values);
    };
  }

  private HashIndex index(RowSet rows, int[] columns) {
    // A scan with no key uses no index, so it is given the one that costs nothing more.
    HashIndex index =
        rows.indexOn(columns.length > 0 ? columns : IntStream.range(0, rows.arity).toArray());
    indexes.add(index);
    return index;
  }

  private RowPattern pattern(List<Term> terms, boolean bindsSplices) {
    IntList bindColumns = new IntList();
    IntList bindRegisters = new IntList();
    IntList testColumns = new IntList();
    IntList testRegisters = new IntList();
    for (int column = 0; column < terms.size(); column++) {
      Term term = terms.get(column);
      if (!(term instanceof Term.Wildcard)) {
        boolean binds =
            term instanceof Term.Variable variable
                ? bound.add(variable.name())
                : term instanceof Term.Splice && bindsSplices;
        (binds ? bindColumns : testColumns).add(column);
        (binds ? bindRegisters : testRegisters).add(register(term));
      }
    }
    return new RowPattern(
        bindColumns.toArray(),
        bindRegisters.toArray(),
        testColumns.toArray(),
        testRegisters.toArray());
  }

  /** Looks up the value of a group, and then binds or tests the left side as an equation does. */
  private UnaryOperator<JoinStep> aggregate(Literal.Aggregate aggregate, List<Literal> rest) {
    AggregateView view = requireNonNull(plan.scope.views().get(aggregate));
    int[] from = aggregate.inputs().stream().mapToInt(this::register).toArray();
    Term.Variable value = new Term.Variable("aggregate " + bound.size(), false, aggregate.span());
    bound.add(value.name());
    int target = register(value);
    UnaryOperator<JoinStep> equation =
        compare(
            new Literal.Compare(
                Literal.Comparison.EQUAL, aggregate.result(), value, aggregate.negated()),
            rest);
    int[] key = new int[from.length];
    return next -> {
      JoinStep equate = equation.apply(next);
      return values -> {
        Arrays.setAll(key, i -> values[from[i]]);
        if (!plan.visibility.exact()) {
          return view.recentValuesOf(key).stream()
              .allMatch(
                  recent -> {
                    values[target] = constants.idOf(recent);
                    return equate.run(values);
                  });
        }
        Constant present = view.valueOf(key);
        if (present == null) {
          return !aggregate.negated() || next.run(values);
        }
        values[target] = constants.idOf(present);
        return equate.run(values);
      };
    };
  }

  private UnaryOperator<JoinStep> compare(Literal.Compare compare, List<Literal> rest) {
    JoinStep onOverflow = compare.computes() ? overflowStep(compare, rest) : JoinStep.STOP;
    Term.Variable target = BoundVariables.assignedBy(compare, bound);
    if (target != null) {
      boolean leftIsTarget = !BoundVariables.isKnown(compare.left(), bound);
      CompiledTerm value = compileTerm(leftIsTarget ? compare.right() : compare.left());
      bound.add(target.name());
      int register = register(target);
      return next -> CompiledTerm.assign(compare, register, value, plan.scope, onOverflow, next);
    }
    CompiledTerm left = compileTerm(compare.left());
    CompiledTerm right = compileTerm(compare.right());
    return next -> CompiledTerm.test(compare, left, right, constants, onOverflow, next);
  }

  /**
   * Returns the step to run when a comparison overflows. The order of literals must not matter, so
   * an overflow is an error only if the remaining literals accept the row. They are planned on
   * demand, with registers of their own.
   */
  private JoinStep overflowStep(Literal.Compare compare, List<Literal> rest) {
    if (!plan.visibility.exact()) {
      return values -> true;
    }
    List<Literal> others = List.copyOf(rest);
    int known = bound.size();
    Term.Variable unassigned = BoundVariables.assignedBy(compare, bound);
    return values -> {
      JoinPlanner planner = new JoinPlanner(plan);
      Arrays.stream(values).forEach(planner.initialValues::add);
      planner.registers.putAll(registers);
      bound.stream().limit(known).forEach(planner.bound::add);
      List<Literal> usable = new ArrayList<>(others);
      usable.removeIf(l -> l.negated() && unassigned != null && mentions(l, unassigned));
      JoinStep step = planner.chain(usable, List.of(), () -> JoinStep.STOP);
      // The outer steps are in the middle of walking their own indexes.
      planner.indexes.stream().filter(index -> !indexes.contains(index)).forEach(HashIndex::update);
      if (step.run(planner.registers())) {
        return true;
      }
      throw Arithmetic.overflow(compare);
    };
  }

  private static boolean mentions(Literal literal, Term.Variable variable) {
    return literal.variables().stream().anyMatch(other -> other.name().equals(variable.name()));
  }

  private CompiledTerm compileTerm(Term term) {
    if (term instanceof Term.Call call) {
      return new CompiledTerm.Call(
          call,
          call.inputs().stream().map(input -> new CompiledTerm.Register(register(input))).toList());
    }
    return term instanceof Term.Operation operation
        ? new CompiledTerm.Operation(
            operation, compileTerm(operation.left()), compileTerm(operation.right()))
        : new CompiledTerm.Register(register(term));
  }

  private int register(Term term) {
    Object key;
    if (term instanceof Term.Value value) {
      key = value.constant();
    } else {
      key = term instanceof Term.Splice splice ? splice.index() : ((Term.Variable) term).name();
    }
    return registers.computeIfAbsent(
        key,
        k -> {
          initialValues.add(k instanceof Constant constant ? constants.idOf(constant) : 0);
          return initialValues.size() - 1;
        });
  }
}
