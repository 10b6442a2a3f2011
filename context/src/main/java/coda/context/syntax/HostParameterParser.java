package coda.context.syntax;

import coda.support.text.Cursor;
import java.util.List;

/**
 * Parses what hosts and apps say of a {@link HostParameter}.
 *
 * <pre>
 * case        = "dlet" "~" name "=" term ["when" goal]
 * declaration = "~" name ":" ("int" | "float" | "string")
 * </pre>
 */
record HostParameterParser(DatalogLexer lexer, GoalParser goals) {
  private static final String CASE_HELP = "write `dlet ~name = value when goal.`";
  private static final String DECLARATION_HELP = "write `system ~name : string.`";

  /** Nothing else in Datalog has a {@code ~}, so it is no token of the lexer's. */
  static boolean startsName(DatalogLexer at) {
    return at.kind() == DatalogLexer.Kind.BAD
        && at.span().source().text().startsWith("~", at.start());
  }

  /** Parses a case from its {@code dlet}. It has no rank yet. */
  Rule hostCase() {
    int start = lexer.start();
    lexer.advance();
    Predicate parameter = name(CASE_HELP);
    goals.expect("=", CASE_HELP);
    Term value = goals.term();
    if (value instanceof Term.Wildcard || lexer.at("(") || GoalParser.operatorAt(lexer) != null) {
      throw Cursor.syntaxError(
          value instanceof Term.Wildcard ? value.span() : lexer.span(),
          "the value of a host's case is a constant, or a variable of its goal",
          "compute it in the goal, as in `dlet ~half = H when size(N), H = N div 2.`");
    }
    if (lexer.at(":-")) {
      throw goals.unexpected("`when`", CASE_HELP);
    }
    Atom head = HostParameter.head(parameter, 0, value, goals.spanFrom(start));
    if (!lexer.atWord("when")) {
      return new Rule(head, Goal.always(head.span()));
    }
    lexer.advance();
    return new Rule(head, goals.goal());
  }

  /** Parses a declaration from its name. */
  PredicateDeclaration declaration() {
    int start = lexer.start();
    Predicate parameter = name(DECLARATION_HELP);
    goals.expect(":", DECLARATION_HELP);
    for (ColumnType type : ColumnType.values()) {
      if (lexer.atWord(type.toString())) {
        lexer.advance();
        return new PredicateDeclaration(
            parameter, List.of(ColumnType.INT, type), goals.spanFrom(start));
      }
    }
    throw goals.unexpected(
        "`int`, `float` or `string`", "a host's parameter holds what a column of a fact can");
  }

  private Predicate name(String help) {
    int start = lexer.start();
    lexer.resumeAt(start + 1);
    if (lexer.kind() != DatalogLexer.Kind.NAME || lexer.start() != start + 1) {
      throw goals.unexpected("a lower-case name right after `~`", help);
    }
    Predicate parameter = HostParameter.predicate("~" + lexer.text());
    lexer.advance();
    return parameter;
  }
}
