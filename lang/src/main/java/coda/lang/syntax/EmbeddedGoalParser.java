package coda.lang.syntax;

import coda.context.syntax.Atom;
import coda.context.syntax.Goal;
import coda.context.syntax.GoalParser;
import coda.context.syntax.PredicateScope;
import coda.context.syntax.SpliceParser;
import coda.context.syntax.Term;
import coda.support.text.Cursor;
import coda.support.text.NestingLimit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * Parses the Datalog inside code, such as the goal {@code battery(?level), ?level < $(limit + 1)}.
 *
 * <p>The Datalog parser reads the goal or fact. At each {@code $} it calls back here to have the
 * Coda expression parsed. Those expressions are the goal's splices.
 */
final class EmbeddedGoalParser {
  private final TokenStream tokens;
  private final Supplier<Expr> bracketed;

  /** Takes a way to parse the {@code (e)} of a {@code $(e)}. */
  EmbeddedGoalParser(TokenStream tokens, Supplier<Expr> bracketed) {
    this.tokens = tokens;
    this.bracketed = bracketed;
  }

  /** A goal, with the expressions of its splices. */
  record Guard(Goal goal, List<Expr> splices) {
    Expr.Case withBody(Expr body) {
      return new Expr.Case(goal, splices, body);
    }
  }

  Guard guard() {
    return guard(new SpliceCollector(false));
  }

  /** Parses the {@code when} goal of advice, which ends at the {@code =} before the body. */
  Guard guardBeforeEquals() {
    return guard(new SpliceCollector(true));
  }

  private Guard guard(SpliceCollector splices) {
    SpliceParser.Parsed<Goal> goal = GoalParser.goal(tokens.source, tokens.start(), splices);
    tokens.resumeAt(goal.end());
    return new Guard(goal.value(), List.copyOf(splices.expressions));
  }

  /** Parses what follows {@code fact}, {@code tell} or {@code retract}. */
  Expr fact(int start, boolean allowsWildcards) {
    SpliceCollector splices = new SpliceCollector(false);
    if (tokens.at("$")) {
      splices.splice(tokens.span().end());
      return splices.expressions.get(0);
    }
    SpliceParser.Parsed<Atom> atom = GoalParser.atom(tokens.source, tokens.start(), splices);
    tokens.resumeAt(atom.end());
    for (Term argument : atom.value().arguments()) {
      if (argument instanceof Term.Variable variable) {
        throw Cursor.syntaxError(
            variable.span(),
            "a fact cannot hold the variable " + variable,
            variable.marked()
                ? "write `$" + variable.name() + "` for the value that the goal bound"
                : "write `$x` for a value of the program, or put a text in quotes");
      }
      if (argument instanceof Term.Wildcard && !allowsWildcards) {
        throw Cursor.syntaxError(
            argument.span(),
            "only `retract` can take `_`",
            "write a constant, or `$x` for a value");
      }
    }
    return new Expr.FactOf(atom.value(), List.copyOf(splices.expressions), tokens.spanFrom(start));
  }

  private final class SpliceCollector implements SpliceParser {
    final List<Expr> expressions = new ArrayList<>();
    private final boolean endsAtEquals;

    SpliceCollector(boolean endsAtEquals) {
      this.endsAtEquals = endsAtEquals;
    }

    @Override
    public boolean endsAtEquals() {
      return endsAtEquals;
    }

    @Override
    public Term.Splice splice(int offset) {
      tokens.resumeAt(offset);
      if (tokens.kind() == CodaToken.Kind.NAME) {
        int start = tokens.start();
        expressions.add(RecordParser.selections(tokens, new Expr.Use(tokens.name()), start));
      } else if (tokens.at("(")) {
        expressions.add(bracketed.get());
      } else {
        throw tokens.unexpected("a name or `(` after `$`", "write `$x` or `$(expression)`");
      }
      return new Term.Splice(expressions.size() - 1, tokens.spanFrom(offset - 1));
    }

    @Override
    public PredicateScope scope() {
      return tokens.predicates;
    }

    @Override
    public NestingLimit nesting() {
      return tokens.nesting;
    }
  }
}
