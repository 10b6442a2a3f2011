package coda.context.snapshot;

import coda.context.engine.Arithmetic;
import coda.context.engine.JoinOrder;
import coda.context.syntax.Atom;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Literal;
import coda.context.syntax.Term;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Compiles one body to an index nested-loop join: a chain of {@link CallStep}s, in the engine's
 * {@link JoinOrder}. The steps hold no state. Each variable has a register in the frame of a run.
 */
final class BodyCompiler {
  private final PlanCompiler plan;
  private final Map<String, Integer> registers = new HashMap<>();
  private Set<String> bound = new HashSet<>();
  private int frameSize;

  /** The steps so far, last first, each waiting for its next one. */
  private Deque<UnaryOperator<CallStep>> links = new ArrayDeque<>();

  /** Whether the steps are those that run after an overflow. */
  private boolean overflowed;

  /** Starts a body whose first registers hold some inputs. A splice reads the one of its index. */
  BodyCompiler(PlanCompiler plan, int inputs) {
    this.plan = plan;
    this.frameSize = inputs;
  }

  int frameSize() {
    return frameSize;
  }

  /** Unifies the inputs with some terms, such as the known arguments of a rule's head. */
  BodyCompiler receiving(List<Term> terms) {
    for (int i = 0; i < terms.size(); i++) {
      int input = i;
      if (terms.get(i) instanceof Term.Variable variable && bound.add(variable.name())) {
        registers.put(variable.name(), input);
      } else {
        CallOperand expected = operand(terms.get(i));
        links.push(
            next ->
                (frame, call) -> !frame[input].equals(expected.in(frame)) || next.run(frame, call));
      }
    }
    return this;
  }

  /** Has the join start with the rows of a source, before any other literal. */
  BodyCompiler startingFrom(RowSource source, Atom atom) {
    links.push(scan(source, List.of(), atom.arguments())::join);
    return this;
  }

  /** Returns the join of some literals. Its last step is made from where the results are. */
  CallStep compile(
      List<Literal> literals, List<Term> results, Function<CallOperand[], CallStep> last) {
    List<Literal> rest = new ArrayList<>(literals);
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
    for (Literal literal; (literal = takeNext(rest, bindable)) != null; ) {
      if (literal instanceof Literal.Match match) {
        match(match, uses);
      } else if (literal instanceof Literal.Aggregate aggregate) {
        aggregate(aggregate, rest);
      } else {
        compare((Literal.Compare) literal, rest);
      }
    }
    CallStep step = last.apply(operands(results));
    for (UnaryOperator<CallStep> link : links) {
      step = link.apply(step);
    }
    return step;
  }

  /** After an overflow, all atoms come before anything that may overflow again. */
  private @Nullable Literal takeNext(List<Literal> rest, Set<String> bindable) {
    List<Literal> candidates =
        overflowed && rest.stream().anyMatch(BodyCompiler::isPositiveAtom)
            ? rest.stream().filter(each -> !mayOverflow(each)).toList()
            : rest;
    int best = JoinOrder.next(candidates, bound, bindable);
    if (best < 0) {
      return null;
    }
    Literal chosen = candidates.get(best);
    while (chosen instanceof Literal.Match match && !match.negated()) {
      List<Literal> narrower = rest.stream().filter(each -> narrows(each, match)).toList();
      if (narrower.isEmpty()) {
        break;
      }
      chosen = narrower.get(JoinOrder.next(narrower, bound, bindable));
    }
    return rest.remove(rest.indexOf(chosen));
  }

  /**
   * Tells whether a literal is an atom of smaller extent that should come before another. In {@code
   * user(U), member(U, beta)}, the engine would start with all the members, as it knows a column.
   */
  private boolean narrows(Literal literal, Literal.Match wide) {
    if (!(literal instanceof Literal.Match match)
        || match.negated()
        || plan.extentOf(match.atom().predicate()).compareTo(plan.extentOf(wide.atom().predicate()))
            >= 0) {
      return false;
    }
    List<String> unknown =
        wide.variables().stream()
            .map(Term.Variable::name)
            .filter(name -> !bound.contains(name))
            .toList();
    boolean hasOnlyConstants =
        wide.leaves().stream()
            .allMatch(leaf -> leaf instanceof Term.Value || !BoundVariables.isKnown(leaf, bound));
    return hasOnlyConstants
        ? !unknown.isEmpty()
        : !plan.isRecursive(match.atom().predicate())
            && match.variables().stream().anyMatch(each -> unknown.contains(each.name()));
  }

  private static boolean isPositiveAtom(Literal literal) {
    return literal instanceof Literal.Match && !literal.negated();
  }

  private static boolean mayOverflow(Literal literal) {
    return literal instanceof Literal.Compare compare
        ? compare.computes()
        : literal instanceof Literal.Aggregate;
  }

  private void match(Literal.Match match, Map<String, Integer> uses) {
    boolean bindsAnything =
        match.variables().stream()
            .anyMatch(v -> !bound.contains(v.name()) && uses.getOrDefault(v.name(), 0) > 1);
    List<Term> arguments = match.atom().arguments();
    PlanCompiler.Demand demand = plan.demand(match.atom().predicate(), known(arguments));
    AtomScan scan =
        scan(plan.source(demand), demand.inputsOf(arguments), demand.outputsOf(arguments));
    boolean negated = match.negated();
    if (bindsAnything && !negated) {
      links.push(scan::join);
    } else {
      // A semi-join or anti-join: nothing later depends on which row matches, so one is enough.
      links.push(next -> scan.semiJoin(negated, next));
    }
  }

  private int[] known(List<Term> terms) {
    return IntStream.range(0, terms.size())
        .filter(column -> BoundVariables.isKnown(terms.get(column), bound))
        .toArray();
  }

  private AtomScan scan(RowSource source, List<Term> inputs, List<Term> columns) {
    int[] known = known(columns);
    IntStream.Builder binds = IntStream.builder();
    List<Integer> tested = new ArrayList<>();
    for (int column = 0; column < columns.size(); column++) {
      Term term = columns.get(column);
      if (term instanceof Term.Variable variable && bound.add(variable.name())) {
        binds.add(column).add(operand(term).register());
      } else if (!(term instanceof Term.Wildcard)) {
        tested.add(column);
      }
    }
    return new AtomScan(
        source,
        operands(inputs),
        source.indexOn(known),
        operands(Arrays.stream(known).mapToObj(columns::get).toList()),
        binds.build().toArray(),
        tested.stream().mapToInt(Integer::intValue).toArray(),
        operands(tested.stream().map(columns::get).toList()));
  }

  /** Looks up the value of a group, and then binds or tests the left side as an equation does. */
  private void aggregate(Literal.Aggregate aggregate, List<Literal> rest) {
    Subquery groups = plan.groupsOf(aggregate);
    CallOperand[] inputs = operands(aggregate.inputs());
    Term.Variable value = new Term.Variable("aggregate " + frameSize, false, aggregate.span());
    bound.add(value.name());
    int target = operand(value).register();
    compare(
        new Literal.Compare(
            Literal.Comparison.EQUAL, aggregate.result(), value, aggregate.negated()),
        rest);
    UnaryOperator<CallStep> equation = links.pop();
    links.push(
        next -> {
          CallStep equate = equation.apply(next);
          return (frame, call) -> {
            RowList group = (RowList) groups.rows(inputs, frame, call);
            if (group.size == 0) {
              return !aggregate.negated() || next.run(frame, call);
            }
            frame[target] = group.first[0];
            return equate.run(frame, call);
          };
        });
  }

  private void compare(Literal.Compare compare, List<Literal> rest) {
    Term.Variable target = BoundVariables.assignedBy(compare, bound);
    CallStep onOverflow =
        compare.computes() && !overflowed ? overflowStep(compare, target, rest) : CallStep.STOP;
    if (target == null) {
      CallExpression left = CallExpression.of(compare.left(), this::operand);
      CallExpression right = CallExpression.of(compare.right(), this::operand);
      boolean passesOverflow = overflowed;
      links.push(
          next ->
              CallExpression.test(compare, left, right, passesOverflow ? next : onOverflow, next));
    } else {
      Term term = BoundVariables.isKnown(compare.left(), bound) ? compare.left() : compare.right();
      CallExpression value = CallExpression.of(term, this::operand);
      bound.add(target.name());
      int register = operand(target).register();
      links.push(next -> CallExpression.assign(compare, register, value, onOverflow, next));
    }
  }

  /**
   * Returns the step to run when a comparison overflows. As in the engine, that is an error only if
   * the remaining literals accept the row. If one of their equations overflows too, the atoms have
   * accepted it, and that is taken as enough.
   */
  private CallStep overflowStep(
      Literal.Compare compare, Term.@Nullable Variable unassigned, List<Literal> rest) {
    List<Literal> usable = new ArrayList<>(rest);
    usable.removeIf(
        each ->
            each.negated()
                && unassigned != null
                && each.variables().stream().anyMatch(v -> v.name().equals(unassigned.name())));
    Set<String> outerBound = bound;
    Deque<UnaryOperator<CallStep>> outerLinks = links;
    bound = new HashSet<>(bound);
    links = new ArrayDeque<>();
    overflowed = true;
    CallStep rejects = compile(usable, List.of(), results -> CallStep.STOP);
    overflowed = false;
    bound = outerBound;
    links = outerLinks;
    return (frame, call) -> {
      if (rejects.run(frame, call)) {
        return true;
      }
      throw Arithmetic.overflow(compare);
    };
  }

  private CallOperand[] operands(List<Term> terms) {
    return terms.stream().map(this::operand).toArray(CallOperand[]::new);
  }

  private CallOperand operand(Term term) {
    if (term instanceof Term.Value value) {
      return new CallOperand(CallOperand.interned(value.constant()), -1);
    }
    return new CallOperand(
        null,
        term instanceof Term.Splice splice
            ? splice.index()
            : registers.computeIfAbsent(((Term.Variable) term).name(), name -> frameSize++));
  }
}
