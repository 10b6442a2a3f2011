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
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds the host facts that do not fit the column types of a declaration. Each column has a
 * maintained view of its violations, so a check costs in proportion to what has changed.
 */
final class ColumnTypeCheck {
  private final PredicateDeclaration declaration;
  private final Database database;
  private final List<PreparedGoal> violations = new ArrayList<>();

  /** For each column, a test that clears it by its {@link ColumnOrigins}, with nothing derived. */
  private final List<BooleanSupplier> clearances = new ArrayList<>();

  ColumnTypeCheck(Database database, PredicateDeclaration declaration) {
    this.declaration = declaration;
    this.database = database;
    for (int i = 0; i < declaration.columns().size(); i++) {
      Builtin fits =
          switch (declaration.columns().get(i)) {
            case INT -> Builtin.FITS_INT;
            case FLOAT -> Builtin.FITS_FLOAT;
            case STRING -> Builtin.IS_STRING;
          };
      ColumnOrigins.Column column = new ColumnOrigins.Column(declaration.predicate(), i);
      violations.add(violationsOf(column, fits));
      clearances.add(clearanceOf(column, fits));
    }
  }

  private BooleanSupplier clearanceOf(ColumnOrigins.Column column, Builtin fits) {
    ColumnOrigins origins = ColumnOrigins.of(column, database.rules());
    if (origins == null || origins.derived().isEmpty()) {
      return () -> false;
    }
    List<PreparedGoal> suspects =
        origins.sources().stream().map(source -> violationsOf(source, fits)).toList();
    return () ->
        origins.derived().stream().noneMatch(database::hasStatedFacts)
            && suspects.stream().noneMatch(PreparedGoal::holds);
  }

  private PreparedGoal violationsOf(ColumnOrigins.Column column, Builtin fits) {
    Span span = declaration.span();
    Atom any = Atom.any(column.predicate(), span);
    Term test =
        new Term.Call(fits.name(), fits, false, List.of(any.arguments().get(column.index())), span);
    Literal fails =
        new Literal.Compare(
            Literal.Comparison.EQUAL, test, new Term.Value(Builtin.HOLDS, span), true);
    Goal goal = new Goal(List.of(new Literal.Match(any, false), fails), span);
    return database.watch(goal, BoundVariables.boundVariables(goal));
  }

  @Nullable Fact findIllTyped() {
    for (int i = 0; i < violations.size(); i++) {
      List<Constant> row =
          clearances.get(i).getAsBoolean() ? null : violations.get(i).least(List.of());
      if (row != null) {
        return new Fact(declaration.predicate(), row);
      }
    }
    return null;
  }
}
