package coda.context.host;

import coda.context.Span;
import coda.context.engine.Database;
import coda.context.engine.PreparedGoal;
import coda.context.syntax.Atom;
import coda.context.syntax.BoundVariables;
import coda.context.syntax.Builtin;
import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Goal;
import coda.context.syntax.Literal;
import coda.context.syntax.PredicateDeclaration;
import coda.context.syntax.Term;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the host facts that do not fit the column types of a declaration. Each column has a
 * maintained view of its violations, so a check costs in proportion to what has changed.
 */
final class ColumnTypeCheck {
  private final PredicateDeclaration declaration;
  private final List<PreparedGoal> violations = new ArrayList<>();

  ColumnTypeCheck(Database database, PredicateDeclaration declaration) {
    this.declaration = declaration;
    Span span = declaration.span();
    Atom any = Atom.any(declaration.predicate(), span);
    for (int i = 0; i < any.arguments().size(); i++) {
      Builtin fits =
          switch (declaration.columns().get(i)) {
            case INT -> Builtin.FITS_INT;
            case FLOAT -> Builtin.FITS_FLOAT;
            case STRING -> Builtin.IS_STRING;
          };
      Term test = new Term.Call(fits.name(), fits, false, List.of(any.arguments().get(i)), span);
      Literal fails =
          new Literal.Compare(
              Literal.Comparison.EQUAL, test, new Term.Value(Builtin.HOLDS, span), true);
      Goal goal = new Goal(List.of(new Literal.Match(any, false), fails), span);
      violations.add(database.watch(goal, BoundVariables.boundVariables(goal)));
    }
  }

  @Nullable Fact findIllTyped() {
    for (PreparedGoal goal : violations) {
      List<Constant> row = goal.least(List.of());
      if (row != null) {
        return new Fact(declaration.predicate(), row);
      }
    }
    return null;
  }
}
