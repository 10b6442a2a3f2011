package coda.context.syntax;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Mode analysis for equations of the form {@code A op B = C}. Each is solved for the variable that
 * nothing else binds: with {@code Y} bound, {@code ADD(X, 1, Y)} becomes {@code Y - 1 = X}.
 *
 * <p>The direction is fixed once, while parsing, so that the order of joins cannot change what a
 * rule means.
 */
public final class ArithmeticEquations {
  private final Set<Literal> solvable = Collections.newSetFromMap(new IdentityHashMap<>());

  /** Returns the literal for an equation, and records that {@link #solve} may invert it. */
  public Literal.Compare add(Term.Operation operation, Term result) {
    Literal.Compare equation =
        new Literal.Compare(Literal.Comparison.EQUAL, operation, result, false);
    solvable.add(equation);
    return equation;
  }

  /**
   * Returns a body in which each recorded equation computes its unknown operand, if it has one. It
   * then forgets the recorded equations.
   */
  public List<Literal> solve(List<Literal> body) {
    List<Literal> solved = solve(body, Set.of());
    solvable.clear();
    return solved;
  }

  private List<Literal> solve(List<Literal> body, Set<String> given) {
    List<Literal> literals = new ArrayList<>(body);
    literals.replaceAll(
        literal ->
            literal instanceof Literal.Aggregate aggregate ? solveInside(aggregate) : literal);
    while (!solvable.isEmpty()) {
      Set<String> bound = BoundVariables.boundBy(literals, given);
      Optional<Literal.Compare> next =
          literals.stream()
              .filter(solvable::contains)
              .map(Literal.Compare.class::cast)
              .filter(equation -> !inverse(equation, bound).isEmpty())
              .min(Comparator.comparingInt(ArithmeticEquations::incompleteness));
      if (next.isEmpty()) {
        break;
      }
      int at = literals.indexOf(next.get());
      solvable.remove(literals.remove(at));
      literals.addAll(at, inverse(next.get(), bound));
    }
    return List.copyOf(literals);
  }

  private Literal solveInside(Literal.Aggregate aggregate) {
    Goal body = aggregate.body();
    return aggregate.with(
        aggregate.term(), new Goal(solve(body.literals(), aggregate.groups()), body.span()));
  }

  /**
   * Ranks equations by how many solutions solving may miss: {@code X * 0 = 0} and {@code X % 3 = 1}
   * have many.
   */
  private static int incompleteness(Literal.Compare equation) {
    boolean zero =
        equation.leaves().stream()
            .anyMatch(
                leaf ->
                    leaf instanceof Term.Value value
                        && value.constant().equals(new Constant.Int(0)));
    return switch (((Term.Operation) equation.left()).operator()) {
      case ADD, SUBTRACT -> 0;
      case MULTIPLY, DIVIDE, DIV -> zero ? 3 : 1;
      case MOD -> 2;
    };
  }

  /** Returns what computes the one unknown operand, or nothing if there is not just one. */
  private static List<Literal> inverse(Literal.Compare equation, Set<String> bound) {
    Term.Operation operation = (Term.Operation) equation.left();
    Term a = operation.left();
    Term b = operation.right();
    Term c = equation.right();
    boolean forLeft = !BoundVariables.isKnown(a, bound);
    if (forLeft != BoundVariables.isKnown(b, bound) || !BoundVariables.isKnown(c, bound)) {
      return List.of();
    }
    Term value =
        switch (operation.operator()) {
          case ADD -> operation.with(Term.Operator.SUBTRACT, c, forLeft ? b : a);
          case MULTIPLY -> operation.with(Term.Operator.DIVIDE, c, forLeft ? b : a);
          case SUBTRACT ->
              forLeft
                  ? operation.with(Term.Operator.ADD, c, b)
                  : operation.with(Term.Operator.SUBTRACT, a, c);
          case DIVIDE, DIV ->
              forLeft
                  ? operation.with(Term.Operator.MULTIPLY, c, b)
                  : operation.with(Term.Operator.DIVIDE, a, c);
          case MOD -> forLeft ? c : operation.with(Term.Operator.SUBTRACT, a, c);
        };
    Literal solved = new Literal.Compare(Literal.Comparison.EQUAL, value, forLeft ? a : b, false);
    Term zero = new Term.Value(new Constant.Int(0), b.span());
    return switch (operation.operator()) {
      case DIVIDE, DIV ->
          List.of(solved, new Literal.Compare(Literal.Comparison.NOT_EQUAL, b, zero, false));
      // A remainder has many solutions. As in IRIS, one is tried.
      case MOD -> List.of(solved, equation);
      default -> List.of(solved);
    };
  }
}
