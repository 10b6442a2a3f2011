package coda.context.syntax;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.support.text.Cursor;
import coda.support.text.DiagnosticCollector;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Parses the clauses of a file or of a {@code context} block, by recursive descent. It recovers
 * from an error in panic mode: it reports it and skips to the next full stop.
 *
 * <pre>
 * file   = ["import" "Clock" ["."]] {clause}
 * clause = atom [":-" goal] "." | ":-" goal "." | "?-" goal "." | "never" goal "."
 *        | ("system" | "given" | "own" | "private" | "output") atom {"," atom} "."
 *        | ("volatile" | "oneof" | "output") member {"," member} [":-" goal] "."
 * </pre>
 *
 * <p>{@link HostParameterParser} adds the cases and the declarations of parameters.
 */
public final class ClauseParser {
  private final DatalogLexer lexer;
  private final GoalParser goals;
  private final boolean inBlock;
  private final DiagnosticCollector diagnostics;
  private final Clauses clauses = Clauses.empty();

  private Consumer<Atom> facts = clauses.facts()::add;

  /** Whether the last clause ended without a full stop, so that the next may be the rest of it. */
  private boolean lacksFullStop;

  private ClauseParser(
      Source source,
      int offset,
      DatalogLexer.Mode mode,
      PredicateScope scope,
      DiagnosticCollector diagnostics) {
    this.lexer = new DatalogLexer(new Cursor(source, offset), mode);
    this.goals = new GoalParser(source, lexer, null, scope);
    this.inBlock = mode == DatalogLexer.Mode.BLOCK;
    this.diagnostics = diagnostics;
  }

  /** Parses a file. Its facts, which may be millions, go to a consumer and not into the result. */
  public static Clauses file(Source source, DiagnosticCollector diagnostics, Consumer<Atom> facts) {
    DatalogLexer start = new DatalogLexer(new Cursor(source, 0), DatalogLexer.Mode.FILE);
    boolean importsClock =
        start.atWord("import") && start.lookahead().span().text().equals(ClockPredicate.MODULE);
    PredicateScope scope =
        importsClock ? PredicateScope.HOST.withClock(Set.of(), use -> {}) : PredicateScope.HOST;
    ClauseParser parser = new ClauseParser(source, 0, DatalogLexer.Mode.FILE, scope, diagnostics);
    parser.facts = facts;
    if (importsClock) {
      parser.clockImport();
    }
    return parser.clauses();
  }

  /** Parses from an offset of Coda code up to the brace that closes the block. */
  public static SpliceParser.Parsed<Clauses> block(
      Source source, int offset, PredicateScope scope, DiagnosticCollector diagnostics) {
    ClauseParser parser =
        new ClauseParser(source, offset, DatalogLexer.Mode.BLOCK, scope, diagnostics);
    Clauses clauses = parser.clauses();
    return new SpliceParser.Parsed<>(clauses, parser.lexer.start());
  }

  /** The import declares the clock's predicates. Its full stop may be left out, as in an app. */
  private void clockImport() {
    int start = lexer.start();
    lexer.advance();
    lexer.advance();
    for (ClockPredicate each : ClockPredicate.values()) {
      clauses.declarations().add(each.declaredAt(goals.spanFrom(start)));
    }
    lexer.take(".");
  }

  private Clauses clauses() {
    while (!atEnd()) {
      int start = lexer.start();
      try {
        clause();
      } catch (DiagnosticException e) {
        diagnostics.addAll(e);
        skipClause(start);
      }
    }
    return clauses;
  }

  private boolean atEnd() {
    return lexer.kind() == DatalogLexer.Kind.END
        || (inBlock && (lexer.at("}") || atCodaDeclaration()));
  }

  /** A block whose brace was forgotten ends where the code goes on. */
  private boolean atCodaDeclaration() {
    return lexer.atWord("let") && lexer.lookahead().kind() == DatalogLexer.Kind.NAME;
  }

  /**
   * A clause counts only once its end is found. Otherwise later checks would report what is wrong
   * with half of it, such as a variable that the other half binds.
   */
  private void clause() {
    boolean mayContinue = lacksFullStop;
    lacksFullStop = false;
    Runnable add = clauseBeforeFullStop();
    lacksFullStop = !fullStop();
    if (!lacksFullStop && !mayContinue) {
      add.run();
    }
  }

  /** Parses a clause up to its full stop, and returns what adds it to the others. */
  private Runnable clauseBeforeFullStop() {
    int start = lexer.start();
    if (lexer.take(":-")) {
      Goal constraint = new Goal(goals.goal().literals(), goals.spanFrom(start));
      return () -> clauses.constraints().add(constraint);
    } else if (lexer.take("?-")) {
      Goal query = goals.goal();
      return () -> clauses.queries().add(query);
    } else if (atParameterAfter("dlet")) {
      if (inBlock) {
        throw Cursor.syntaxError(
            lexer.span(),
            "an app's `dlet` cannot stand in its context",
            "put it outside the `context` block, with no full stop");
      }
      Rule hostCase = new HostParameterParser(lexer, goals).hostCase();
      return () -> clauses.rules().add(hostCase);
    } else if (atKeyword("system") || atParameterAfter("system")) {
      List<PredicateDeclaration> declarations = declarations();
      return () -> clauses.declarations().addAll(declarations);
    } else if (atKeyword("given")) {
      List<PredicateDeclaration> declarations = declarations();
      return () -> clauses.given().addAll(declarations);
    } else if (atKeyword("own") || atKeyword("private")) {
      boolean isPrivate = lexer.atWord("private");
      List<PredicateDeclaration> declarations = declarations();
      return () ->
          declarations.forEach(each -> clauses.own().add(new OwnDeclaration(each, isPrivate)));
    } else if (atNever()) {
      lexer.advance();
      Goal never = new Goal(goals.goal().literals(), goals.spanFrom(start));
      return () -> clauses.nevers().add(never);
    } else if (atKeyword("output") && inBlock) {
      List<PredicateDeclaration> declarations = declarations();
      return () -> clauses.outputs().addAll(declarations);
    } else if (atKeyword("output")) {
      VariabilityRule shapes = variability();
      return () ->
          Stream.of(clauses.envelope(), clauses.outputShapes()).forEach(list -> list.add(shapes));
    } else if (atKeyword("volatile") || atKeyword("oneof")) {
      VariabilityRule declaration = variability();
      return () -> clauses.envelope().add(declaration);
    } else if (lexer.atWord("import") && lexer.lookahead().kind() == DatalogLexer.Kind.VARIABLE) {
      throw Cursor.syntaxError(
          lexer.span().to(lexer.lookahead().span()),
          "this import cannot stand here",
          inBlock
              ? "put it before the `context` block"
              : "a host's file can import only Clock, and does so before its first clause");
    }
    Atom head = goals.atom();
    Goal body = lexer.take(":-") ? goals.goal() : Goal.always(head.span());
    return body.literals().isEmpty() && head.isGround()
        ? () -> facts.accept(head)
        : () -> clauses.rules().add(new Rule(head, body));
  }

  /** A host's envelope declares its names, so an import does not change what they mean. */
  private VariabilityRule variability() {
    return new VariabilityParser(lexer, goals, inBlock ? goals.scope : PredicateScope.OPEN)
        .declaration();
  }

  /** A keyword is one only before a predicate: {@code system(on).} is a fact. */
  private boolean atKeyword(String word) {
    return lexer.atWord(word) && lexer.lookahead().kind() == DatalogLexer.Kind.NAME;
  }

  private boolean atParameterAfter(String word) {
    return lexer.atWord(word) && HostParameterParser.startsName(lexer.lookahead());
  }

  private boolean atNever() {
    DatalogLexer.Kind next =
        lexer.atWord("never") ? lexer.lookahead().kind() : DatalogLexer.Kind.END;
    return next == DatalogLexer.Kind.NAME
        || next == DatalogLexer.Kind.VARIABLE
        || next == DatalogLexer.Kind.NUMBER;
  }

  private List<PredicateDeclaration> declarations() {
    List<PredicateDeclaration> declarations = new ArrayList<>();
    boolean ofHost = lexer.atWord("system");
    lexer.advance();
    do {
      declarations.add(
          ofHost && HostParameterParser.startsName(lexer)
              ? new HostParameterParser(lexer, goals).declaration()
              : declaration());
    } while (lexer.take(","));
    return declarations;
  }

  private PredicateDeclaration declaration() {
    Atom atom = goals.atom();
    List<ColumnType> columns = atom.arguments().stream().map(ClauseParser::columnType).toList();
    return new PredicateDeclaration(atom.predicate(), columns, atom.span());
  }

  private static ColumnType columnType(Term name) {
    for (ColumnType type : ColumnType.values()) {
      if (type.toString().equals(name.span().text())) {
        return type;
      }
    }
    throw Cursor.syntaxError(
        name.span(), "`" + name + "` is not a column type", "write `int`, `float` or `string`");
  }

  /** Returns false if the line ends without one, and throws if something else stands there. */
  private boolean fullStop() {
    if (lexer.take(".")) {
      return true;
    }
    if (atEnd() || (startsLine() && lexer.kind() != DatalogLexer.Kind.BAD)) {
      diagnostics.error(
          "syntax",
          goals.spanFrom(lexer.previousEnd()),
          "this clause does not end with a full stop",
          "add `.` here, or `,` if the clause goes on");
      return false;
    }
    throw goals.unexpected(
        "`.`",
        lexer.at(";")
            ? "there is no `;` for \"or\": write one rule for each alternative"
            : "end a clause with a full stop, and separate the literals of a body with commas");
  }

  private boolean startsLine() {
    String text = lexer.span().source().text();
    return text.lastIndexOf('\n', lexer.start()) >= lexer.previousEnd();
  }

  /** Skips past the next full stop that ends a line or is followed by a space. */
  private void skipClause(int start) {
    if (lexer.start() == start && !lexer.at(".")) {
      lexer.advance();
    }
    int braces = goals.aggregates.abandon();
    while (!atEnd() || (braces > 0 && lexer.at("}"))) {
      braces += lexer.at("{") ? 1 : lexer.at("}") ? -1 : 0;
      boolean stop = lexer.at(".");
      lexer.advance();
      if (stop && lexer.start() > lexer.previousEnd()) {
        return;
      }
    }
  }
}
