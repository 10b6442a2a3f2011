package coda.context.syntax;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/**
 * Arithmetic of the form {@code A op B = C}, which is solved for whichever variable nothing else
 * binds. The direction is fixed here, once, so that no order of joins can change what a rule means.
 */
public final class Equations {
  private final Set<Literal> solvable = Collections.newSetFromMap(new IdentityHashMap<>());

  /** Returns the literal for an equation, and notes that it may be turned round. */
  public Literal.Compare add(Term.Operation operation, Term result) {
    Literal.Compare equation =
        new Literal.Compare(Literal.Comparison.EQUAL, operation, result, false);
    solvable.add(equation);
    return equation;
  }

  /** Returns a body with each equation turned so that it computes its unknown. */
  public List<Literal> solve(List<Literal> body) {
    List<Literal> literals = new ArrayList<>(body);
    for (boolean turned = !solvable.isEmpty(); turned; ) {
      Set<String> bound = Binding.boundBy(literals);
      turned = false;
      for (int i = 0; i < literals.size() && !turned; i++) {
        if (solvable.contains(literals.get(i))) {
          List<Literal> inverse = inverse((Literal.Compare) literals.get(i), bound);
          turned = !inverse.isEmpty();
          if (turned) {
            solvable.remove(literals.remove(i));
            literals.addAll(i, inverse);
          }
        }
      }
    }
    solvable.clear();
    return List.copyOf(literals);
  }

  /** Returns what computes the one unknown operand, or nothing if there is not just one. */
  private static List<Literal> inverse(Literal.Compare equation, Set<String> bound) {
    Term.Operation operation = (Term.Operation) equation.left();
    Term a = operation.left();
    Term b = operation.right();
    Term c = equation.right();
    boolean forLeft = !Binding.isKnown(a, bound);
    if (forLeft != Binding.isKnown(b, bound) || !Binding.isKnown(c, bound)) {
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
