package coda.lang.infer;

import coda.context.Span;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Builtin;
import coda.context.syntax.ColumnType;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.Term;
import coda.lang.types.ScalarType;
import coda.support.Prose;
import coda.support.text.DiagnosticCollector;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * Infers the types of comparisons and arithmetic in Datalog, by constraint propagation.
 *
 * <p>Datalog lets ints and floats mix, so {@code Z = X + Y} does not unify the three types. It is a
 * constraint: {@code Z} is a float if an operand is. A constraint waits until enough of its types
 * are known.
 */
final class DatalogNumberRules {
  private sealed interface NumberConstraint {}

  /** Both sides are numbers, or both are strings. */
  private record Comparison(ScalarType left, ScalarType right, Span span)
      implements NumberConstraint {}

  /** The result is a float if an operand is. */
  private record Arithmetic(ScalarType result, List<ScalarType> operands, Span span)
      implements NumberConstraint {}

  private final DiagnosticCollector diagnostics;
  private final List<NumberConstraint> pending = new ArrayList<>();
  private boolean changed;

  DatalogNumberRules(DiagnosticCollector diagnostics) {
    this.diagnostics = diagnostics;
  }

  /**
   * Adds the comparisons of a goal, given the variables that its atoms bind.
   *
   * @param termTypes checks the inside of an aggregate, and gives the type of its term
   */
  void add(
      Goal goal,
      Set<String> bound,
      Function<Term, ScalarType> scalarTypes,
      Function<Literal.Aggregate, ScalarType> termTypes) {
    List<Literal> rest = new ArrayList<>(goal.literals());
    for (boolean assigned = true; assigned; ) {
      assigned = rest.removeIf(literal -> addAssignment(literal, bound, scalarTypes, termTypes));
    }
    for (Literal literal : rest) {
      if (literal instanceof Literal.Compare test) {
        add(
            new Comparison(
                typeOfOperand(test.left(), scalarTypes),
                typeOfOperand(test.right(), scalarTypes),
                test.span()));
      } else if (literal instanceof Literal.Aggregate aggregate) {
        add(
            new Comparison(
                typeOfOperand(aggregate.result(), scalarTypes),
                typeOf(aggregate, termTypes.apply(aggregate)),
                aggregate.span()));
      }
    }
  }

  private ScalarType typeOf(Literal.Aggregate aggregate, ScalarType term) {
    if (!aggregate.function().selects() && !term.unify(ScalarType.number())) {
      diagnostics.error(
          "column-type",
          aggregate.term().span(),
          "`" + aggregate.function() + "` takes numbers, but " + aggregate.term() + " is a string",
          "only `min` and `max` take strings; to count, write `count : { … }`");
      return ScalarType.number();
    }
    return switch (aggregate.function()) {
      case COUNT -> ScalarType.of(ColumnType.INT);
      case MEAN -> ScalarType.of(ColumnType.FLOAT);
      case SUM, MIN, MAX -> term;
    };
  }

  private boolean addAssignment(
      Literal literal,
      Set<String> bound,
      Function<Term, ScalarType> scalarTypes,
      Function<Literal.Aggregate, ScalarType> termTypes) {
    Term.Variable target = BoundVariables.assignedBy(literal, bound);
    if (target == null) {
      return false;
    }
    if (literal instanceof Literal.Aggregate aggregate) {
      unifyOrReport(
          scalarTypes.apply(target),
          typeOf(aggregate, termTypes.apply(aggregate)),
          aggregate.span());
      return bound.add(target.name());
    }
    Literal.Compare equation = (Literal.Compare) literal;
    Term value =
        BoundVariables.isKnown(equation.left(), bound) ? equation.left() : equation.right();
    unifyOrReport(scalarTypes.apply(target), typeOfOperand(value, scalarTypes), target.span());
    if (isArithmetic(value)) {
      List<ScalarType> operands = new ArrayList<>();
      addOperands(value, scalarTypes, operands);
      add(new Arithmetic(scalarTypes.apply(target), operands, equation.span()));
    }
    return bound.add(target.name());
  }

  /** Tells whether a term is a number whose type follows from its operands'. */
  private static boolean isArithmetic(Term term) {
    return term instanceof Term.Operation
        || (term instanceof Term.Call call && call.builtin() == Builtin.MAX);
  }

  /** Collects what can make a result a float. {@code /} always does, and {@code div} never. */
  private static void addOperands(
      Term term, Function<Term, ScalarType> scalarTypes, List<ScalarType> operands) {
    if (term instanceof Term.Call call) {
      call.inputs().forEach(input -> addOperands(input, scalarTypes, operands));
    } else if (!(term instanceof Term.Operation operation)) {
      if (!(term instanceof Term.Value value) || value.writtenAsFloat()) {
        operands.add(scalarTypes.apply(term));
      }
    } else if (operation.operator() == Term.Operator.DIVIDE) {
      operands.add(ScalarType.of(ColumnType.FLOAT));
    } else if (operation.operator() != Term.Operator.DIV) {
      addOperands(operation.left(), scalarTypes, operands);
      addOperands(operation.right(), scalarTypes, operands);
    }
  }

  private ScalarType typeOfOperand(Term term, Function<Term, ScalarType> scalarTypes) {
    if (term.isLeaf()) {
      return scalarTypes.apply(term);
    }
    if (term instanceof Term.Call call) {
      for (int i = 0; i < call.builtin().arity(); i++) {
        unifyOrReport(
            scalarTypes.apply(call.inputs().get(i)),
            scalarTypeOf(call.builtin().input(i)),
            call.inputs().get(i).span());
      }
      return scalarTypeOf(call.builtin().result().orElse(Builtin.Sort.NUMBER));
    }
    term.leaves()
        .forEach(
            operand ->
                unifyOrReport(scalarTypes.apply(operand), ScalarType.number(), operand.span()));
    return ScalarType.number();
  }

  private static ScalarType scalarTypeOf(Builtin.Sort sort) {
    return switch (sort) {
      case ANY -> ScalarType.any();
      case NUMBER -> ScalarType.number();
      case INT -> ScalarType.of(ColumnType.INT);
      case FLOAT -> ScalarType.of(ColumnType.FLOAT);
      case STRING -> ScalarType.of(ColumnType.STRING);
    };
  }

  private void add(NumberConstraint constraint) {
    if (!trySolve(constraint)) {
      pending.add(constraint);
    }
  }

  /**
   * Propagates the constraints to a fixed point. Only when nothing else follows does a result whose
   * operands are all ints default to int.
   */
  void solve() {
    do {
      changed = false;
      pending.removeIf(this::trySolve);
      if (!changed) {
        changed = pending.removeIf(DatalogNumberRules::defaultToInt);
      }
    } while (changed);
  }

  private static boolean defaultToInt(NumberConstraint constraint) {
    return constraint instanceof Arithmetic arithmetic
        && arithmetic.operands.stream().allMatch(operand -> operand.is(ColumnType.INT))
        && arithmetic.result.unify(ScalarType.of(ColumnType.INT));
  }

  /** Propagates one constraint, and tells whether it is solved and can be dropped. */
  private boolean trySolve(NumberConstraint constraint) {
    if (constraint instanceof Comparison ordered) {
      ScalarType known = ordered.left.candidateCount() < 3 ? ordered.left : ordered.right;
      if (known.candidateCount() == 3) {
        return false;
      }
      ScalarType family =
          known.is(ColumnType.STRING) ? ScalarType.of(ColumnType.STRING) : ScalarType.number();
      unifyOrReport(known == ordered.left ? ordered.right : ordered.left, family, ordered.span);
      return true;
    }
    Arithmetic arithmetic = (Arithmetic) constraint;
    if (arithmetic.operands.stream().anyMatch(operand -> operand.is(ColumnType.FLOAT))) {
      unifyOrReport(arithmetic.result, ScalarType.of(ColumnType.FLOAT), arithmetic.span);
    } else if (arithmetic.result.is(ColumnType.INT)) {
      arithmetic.operands.forEach(
          operand -> unifyOrReport(operand, ScalarType.of(ColumnType.INT), arithmetic.span));
    }
    return arithmetic.result.candidateCount() == 1;
  }

  private void unifyOrReport(ScalarType scalarType, ScalarType wanted, Span span) {
    int before = scalarType.candidateCount();
    if (!scalarType.unify(wanted)) {
      diagnostics.error(
          "column-type",
          span,
          "`"
              + Prose.shortened(span.text(), 60)
              + "` mixes "
              + withArticle(scalarType)
              + " with "
              + withArticle(wanted),
          scalarType.is(ColumnType.STRING) || wanted.is(ColumnType.STRING)
              ? "compare numbers with numbers and strings with strings; a bare word is a string"
              : "`/` and float operands give a float; `div` gives an int");
    }
    changed |= scalarType.candidateCount() != before;
  }

  static String withArticle(ScalarType scalarType) {
    return (scalarType.is(ColumnType.INT) ? "an " : "a ") + scalarType;
  }

  static String plural(ScalarType scalarType) {
    return scalarType + "s";
  }
}
