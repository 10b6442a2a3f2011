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
 * The types of comparisons and arithmetic in Datalog. Ints and floats mix there, so these are
 * constraints and not equations, and each waits until the kinds in it are known.
 */
final class DatalogNumberRules {
  private sealed interface Constraint {}

  /** Both are numbers, or both are strings. */
  private record Alike(ScalarType left, ScalarType right, Span span) implements Constraint {}

  /** The result is a float if an operand is. */
  private record Computed(ScalarType result, List<ScalarType> operands, Span span)
      implements Constraint {}

  private final DiagnosticCollector diagnostics;
  private final List<Constraint> open = new ArrayList<>();
  private boolean learnt;

  DatalogNumberRules(DiagnosticCollector diagnostics) {
    this.diagnostics = diagnostics;
  }

  /** Adds the comparisons of a goal, given the variables that its atoms bind. */
  void add(Goal goal, Set<String> bound, Function<Term, ScalarType> scalarTypes) {
    List<Literal> rest = new ArrayList<>(goal.literals());
    for (boolean assigned = true; assigned; ) {
      assigned = rest.removeIf(literal -> addAssignment(literal, bound, scalarTypes));
    }
    for (Literal literal : rest) {
      if (literal instanceof Literal.Compare test) {
        add(
            new Alike(
                side(test.left(), scalarTypes), side(test.right(), scalarTypes), test.span()));
      }
    }
  }

  private boolean addAssignment(
      Literal literal, Set<String> bound, Function<Term, ScalarType> scalarTypes) {
    Term.Variable target = BoundVariables.assignedBy(literal, bound);
    if (target == null) {
      return false;
    }
    Literal.Compare equation = (Literal.Compare) literal;
    Term value =
        BoundVariables.isKnown(equation.left(), bound) ? equation.left() : equation.right();
    require(scalarTypes.apply(target), side(value, scalarTypes), target.span());
    if (isArithmetic(value)) {
      List<ScalarType> operands = new ArrayList<>();
      addOperands(value, scalarTypes, operands);
      add(new Computed(scalarTypes.apply(target), operands, equation.span()));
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

  private ScalarType side(Term term, Function<Term, ScalarType> scalarTypes) {
    if (term.isLeaf()) {
      return scalarTypes.apply(term);
    }
    if (term instanceof Term.Call call) {
      for (int i = 0; i < call.builtin().arity(); i++) {
        require(
            scalarTypes.apply(call.inputs().get(i)),
            scalarTypeOf(call.builtin().input(i)),
            call.inputs().get(i).span());
      }
      return scalarTypeOf(call.builtin().result().orElse(Builtin.Sort.NUMBER));
    }
    term.leaves()
        .forEach(
            operand -> require(scalarTypes.apply(operand), ScalarType.number(), operand.span()));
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

  private void add(Constraint constraint) {
    if (!settle(constraint)) {
      open.add(constraint);
    }
  }

  /** Applies all constraints. Only then is a result of ints alone taken for an int. */
  void solve() {
    do {
      learnt = false;
      open.removeIf(this::settle);
      if (!learnt) {
        learnt = open.removeIf(DatalogNumberRules::settleAsInt);
      }
    } while (learnt);
  }

  private static boolean settleAsInt(Constraint constraint) {
    return constraint instanceof Computed computed
        && computed.operands.stream().allMatch(operand -> operand.is(ColumnType.INT))
        && computed.result.unify(ScalarType.of(ColumnType.INT));
  }

  /** Applies a constraint, and tells whether it has no more to say. */
  private boolean settle(Constraint constraint) {
    if (constraint instanceof Alike alike) {
      ScalarType known = alike.left.choices() < 3 ? alike.left : alike.right;
      if (known.choices() == 3) {
        return false;
      }
      ScalarType family =
          known.is(ColumnType.STRING) ? ScalarType.of(ColumnType.STRING) : ScalarType.number();
      require(known == alike.left ? alike.right : alike.left, family, alike.span);
      return true;
    }
    Computed computed = (Computed) constraint;
    if (computed.operands.stream().anyMatch(operand -> operand.is(ColumnType.FLOAT))) {
      require(computed.result, ScalarType.of(ColumnType.FLOAT), computed.span);
    } else if (computed.result.is(ColumnType.INT)) {
      computed.operands.forEach(
          operand -> require(operand, ScalarType.of(ColumnType.INT), computed.span));
    }
    return computed.result.choices() == 1;
  }

  private void require(ScalarType scalarType, ScalarType wanted, Span span) {
    int before = scalarType.choices();
    if (!scalarType.unify(wanted)) {
      diagnostics.error(
          "column-type",
          span,
          "`"
              + Prose.shortened(span.text(), 60)
              + "` mixes "
              + one(scalarType)
              + " with "
              + one(wanted),
          scalarType.is(ColumnType.STRING) || wanted.is(ColumnType.STRING)
              ? "compare numbers with numbers and strings with strings; a bare word is a string"
              : "`/` and float operands give a float; `div` gives an int");
    }
    learnt |= scalarType.choices() != before;
  }

  static String one(ScalarType scalarType) {
    return (scalarType.is(ColumnType.INT) ? "an " : "a ") + scalarType;
  }

  static String plural(ScalarType scalarType) {
    return scalarType + "s";
  }
}
