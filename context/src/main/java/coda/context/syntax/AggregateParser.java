package coda.context.syntax;

import coda.context.DiagnosticException;
import coda.context.Span;
import coda.support.text.Cursor;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Parses aggregates, and decides which of their variables are local.
 *
 * <pre>
 * aggregate = ("count" | ("sum" | "min" | "max" | "mean") sum) ":" "{" goal "}"
 * </pre>
 *
 * <p>No word is reserved: {@code X = max} compares with a string. A word starts an aggregate only
 * if the colon follows.
 */
final class AggregateParser {
  private static final int MAX_DEPTH = 8;
  private static final String EXAMPLE =
      "write, say, `N = count : { lamp(_) }` or `S = sum W : { watts(_, W) }`";

  private final DatalogLexer lexer;
  private final GoalParser goals;
  private int openBraces;

  AggregateParser(DatalogLexer lexer, GoalParser goals) {
    this.lexer = lexer;
    this.goals = goals;
  }

  /** Returns the function of the aggregate that starts here, or null if none does. */
  @Nullable Aggregator functionAhead() {
    for (Aggregator function : Aggregator.values()) {
      if (lexer.atWord(function.toString())) {
        return colonFollows() ? function : null;
      }
    }
    return null;
  }

  /** Looks past a term. A splice cannot be looked past, but no other construct has one there. */
  private boolean colonFollows() {
    DatalogLexer at = lexer.lookahead();
    if (at.kind() == DatalogLexer.Kind.NAME && at.lookahead().at(":")) {
      return true;
    }
    // A word may be a keyword of the code that follows, unless an operand is due.
    for (boolean operandIsDue = false; ; at.advance()) {
      boolean opens = GoalParser.operatorAt(at) != null || at.at("(");
      boolean inTerm =
          switch (at.kind()) {
            case VARIABLE, NUMBER, STRING -> true;
            case NAME -> opens || operandIsDue;
            default -> opens || at.at(")");
          };
      if (!inTerm) {
        break;
      }
      operandIsDue = opens;
    }
    return at.at(":") || at.at("{") || at.at("$");
  }

  /**
   * Parses what follows the {@code =}. The result has no local variables until {@link #scoped}
   * finds them.
   */
  Literal.Aggregate aggregate(Term result, Aggregator function) {
    Span word = lexer.span();
    if (openBraces == MAX_DEPTH) {
      throw Cursor.syntaxError(
          word,
          "aggregates nest more than " + MAX_DEPTH + " deep here",
          "give the inner ones rules of their own");
    }
    lexer.advance();
    if (function != Aggregator.COUNT && (lexer.at(":") || lexer.at("{"))) {
      throw goals.unexpected(
          "a term after `" + function + "`",
          "say what to take the " + function + " of, as in `" + function + " W : { watts(_, W) }`");
    }
    Term term =
        function == Aggregator.COUNT ? new Term.Value(new Constant.Int(1), word) : goals.sum(1);
    goals.expect(":", EXAMPLE);
    goals.expect("{", EXAMPLE);
    openBraces++;
    Goal body = goals.conjunction();
    goals.expect("}", "close the aggregate, and separate its literals with commas");
    openBraces--;
    if (GoalParser.isOperator(lexer) && !goals.atClosingEquals()) {
      throw misplaced();
    }
    return new Literal.Aggregate(
        result,
        function,
        term,
        body,
        Set.of(),
        false,
        false,
        goals.spanFrom(result.span().start()));
  }

  /** Returns the error for an aggregate that is an operand. */
  DiagnosticException misplaced() {
    return Cursor.syntaxError(
        lexer.span(),
        "an aggregate must be the whole right side of an `=`",
        "name its value first, as in `N = count : { lamp(_) }, N > 2`");
  }

  /** Returns how many aggregates a syntax error has left open, and forgets them. */
  int abandon() {
    int open = openBraces;
    openBraces = 0;
    return open;
  }

  /**
   * Gives each aggregate among some literals its local variables: those that occur nowhere around
   * it.
   *
   * @param enclosing the variables of the goals that these literals are inside
   */
  static List<Literal> scoped(List<Literal> literals, Set<String> enclosing) {
    if (literals.stream().noneMatch(Literal.Aggregate.class::isInstance)) {
      return literals;
    }
    Set<String> outside = new HashSet<>(enclosing);
    outside.addAll(namesIn(literals));
    return literals.stream()
        .map(
            literal ->
                literal instanceof Literal.Aggregate aggregate
                    ? scoped(aggregate, outside)
                    : literal)
        .toList();
  }

  private static Literal scoped(Literal.Aggregate aggregate, Set<String> outside) {
    Set<String> visible = new HashSet<>(outside);
    addNames(aggregate.term().leaves(), visible);
    visible.addAll(namesIn(aggregate.body().literals()));
    Goal body = new Goal(scoped(aggregate.body().literals(), visible), aggregate.body().span());
    visible.removeAll(outside);
    return new Literal.Aggregate(
        aggregate.result(),
        aggregate.function(),
        aggregate.term(),
        body,
        Set.copyOf(visible),
        false,
        aggregate.negated(),
        aggregate.span());
  }

  /** Returns the variables that some literals have outside their aggregates. */
  private static Set<String> namesIn(List<Literal> literals) {
    Set<String> names = new HashSet<>();
    for (Literal literal : literals) {
      addNames(
          literal instanceof Literal.Aggregate aggregate
              ? aggregate.result().leaves()
              : literal.leaves(),
          names);
    }
    return names;
  }

  private static void addNames(List<Term> leaves, Set<String> names) {
    for (Term leaf : leaves) {
      if (leaf instanceof Term.Variable variable) {
        names.add(variable.name());
      }
    }
  }
}
