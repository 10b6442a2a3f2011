package coda.context.syntax;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.support.Prose;
import coda.support.text.Cursor;
import coda.support.text.Durations;
import coda.support.text.NestingLimit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Parses goals, atoms and terms by recursive descent, with precedence climbing for arithmetic. Each
 * entry point throws {@link DiagnosticException} at the first syntax error.
 *
 * <pre>
 * goal    = literal {"," literal}
 * literal = "_" | "true" | ["not"] (atom [time] | builtin | sum comparison sum | sum "=" aggregate)
 * time    = ("for" | "within") duration
 * atom    = [Module "."] name ["(" [term {"," term}] ")"]
 * sum     = product {("+" | "-") product}
 * product = factor {("*" | "/" | "div" | "mod") factor}
 * factor  = term | "-" factor | "(" sum ")"
 * </pre>
 */
public final class GoalParser {
  private final Source source;
  private final DatalogLexer lexer;
  private final NestingLimit nesting;
  final AggregateParser aggregates;
  final PredicateScope scope;
  private final @Nullable SpliceParser splices;

  /** Null unless the goal is one that takes parameters. */
  private @Nullable GoalParameters parameters;

  /** A file names few predicates many times, so each is resolved and kept once. */
  private final Map<Predicate, Predicate> predicates = new HashMap<>();

  private final ArithmeticEquations equations = new ArithmeticEquations();
  private final BuiltinLiterals builtins = new BuiltinLiterals(false, equations);

  GoalParser(
      Source source, DatalogLexer lexer, @Nullable SpliceParser splices, PredicateScope scope) {
    this.scope = scope;
    this.source = source;
    this.lexer = lexer;
    this.splices = splices;
    this.aggregates = new AggregateParser(lexer, this);
    this.nesting = splices == null ? new NestingLimit() : splices.nesting();
  }

  /** Parses a text that is one goal, with or without {@code ?-} and a full stop. */
  public static Goal goal(Source source) {
    return goal(source, 0);
  }

  /** Parses as {@link #goal(Source)} does, from an offset to the end. */
  public static Goal goal(Source source, int offset) {
    return goal(source, offset, PredicateScope.OPEN);
  }

  /** Parses as {@link #goal(Source, int)} does, and resolves the names of predicates in a scope. */
  public static Goal goal(Source source, int offset, PredicateScope scope) {
    return goal(source, offset, scope, null);
  }

  /**
   * Parses as {@link #goal(Source, int, PredicateScope)} does, with a value for each {@code $name}.
   *
   * @param values null if the goal can have no parameters
   */
  public static Goal goal(
      Source source, int offset, PredicateScope scope, @Nullable Map<String, ?> values) {
    DatalogLexer lexer = new DatalogLexer(new Cursor(source, offset), DatalogLexer.Mode.FILE);
    GoalParser parser = new GoalParser(source, lexer, null, scope);
    parser.parameters = values == null ? null : new GoalParameters(values);
    lexer.take("?-");
    Goal goal = parser.goal();
    lexer.take(".");
    if (lexer.kind() != DatalogLexer.Kind.END) {
      throw parser.unexpected("`,` or the end of the goal", "separate literals with commas");
    }
    if (parser.parameters != null) {
      parser.parameters.requireAllUsed(goal);
    }
    return goal;
  }

  /** Parses the goal that starts at an offset. What follows it is the caller's to judge. */
  public static SpliceParser.Parsed<Goal> leadingGoal(Source source, int offset) {
    DatalogLexer lexer = new DatalogLexer(new Cursor(source, offset), DatalogLexer.Mode.FILE);
    Goal goal = new GoalParser(source, lexer, null, PredicateScope.OPEN).goal();
    return new SpliceParser.Parsed<>(goal, lexer.previousEnd());
  }

  /** Parses the goal that starts at an offset of Coda code. */
  public static SpliceParser.Parsed<Goal> goal(Source source, int offset, SpliceParser splices) {
    DatalogLexer lexer = new DatalogLexer(new Cursor(source, offset), DatalogLexer.Mode.CODE);
    Goal goal = new GoalParser(source, lexer, splices, splices.scope()).goal();
    return new SpliceParser.Parsed<>(goal, lexer.previousEnd());
  }

  /** Parses the atom that starts at an offset of Coda code. */
  public static SpliceParser.Parsed<Atom> atom(Source source, int offset, SpliceParser splices) {
    DatalogLexer lexer = new DatalogLexer(new Cursor(source, offset), DatalogLexer.Mode.CODE);
    Atom atom = new GoalParser(source, lexer, splices, splices.scope()).atom();
    return new SpliceParser.Parsed<>(atom, lexer.previousEnd());
  }

  Goal goal() {
    Goal written = conjunction();
    return new Goal(
        equations.solve(AggregateParser.scoped(written.literals(), Set.of())), written.span());
  }

  /** Parses literals and their commas, as they are written. */
  Goal conjunction() {
    int start = lexer.start();
    List<Literal> literals = new ArrayList<>();
    do {
      if (atTrue()) {
        lexer.advance();
      } else {
        literals.addAll(literal());
      }
    } while (lexer.take(","));
    return new Goal(literals, spanFrom(start));
  }

  private boolean atTrue() {
    boolean word =
        lexer.atWord("true") || (lexer.kind() == DatalogLexer.Kind.VARIABLE && isWildcard());
    return word && !lexer.lookahead().at("(") && !continuesTerm(lexer.lookahead());
  }

  /** Parses a literal. Only {@code not A for d} gives more than one. */
  private List<Literal> literal() {
    boolean negated = lexer.at("!") || (lexer.atWord("not") && !isComparison(lexer.lookahead()));
    if (!negated) {
      return overTime(condition());
    }
    lexer.advance();
    // Prolog's `\+ (p(X))` and `not(p(X))` negate an atom; any other bracket starts arithmetic.
    if (lexer.at("(") && (startsAtom(lexer.lookahead()) || startsBuiltin(lexer.lookahead()))) {
      lexer.advance();
      Literal inner = overTime(condition()).get(0);
      expect(")", "negate one atom at a time, or give the conjunction a rule of its own");
      return overTime(inner.opposite());
    }
    return overTime(condition().opposite());
  }

  /** Parses the {@code for d} or {@code within d} after a literal, if there is one. */
  private List<Literal> overTime(Literal literal) {
    if (!atTime()) {
      return List.of(literal);
    }
    boolean within = lexer.atWord("within");
    if (!(literal instanceof Literal.Match match) || match.atom().predicate().isHidden()) {
      throw Cursor.syntaxError(
          lexer.span(),
          "`" + lexer.text() + "` can only follow one atom",
          "give the condition a rule, as in `hot :- celsius(T), T > 30.`, and write `hot "
              + lexer.text()
              + " 5m`");
    }
    lexer.advance();
    Duration duration = duration();
    Atom atom = match.atom();
    Span span = spanFrom(atom.span().start());
    List<Literal> literals;
    if (!within && match.negated()) {
      literals =
          List.of(
              Temporal.match(Temporal.Role.NOT_FOR, atom, duration, span).opposite(),
              Temporal.match(Temporal.Role.WATCHED, atom, duration, span));
    } else {
      Literal timed =
          Temporal.match(within ? Temporal.Role.WITHIN : Temporal.Role.FOR, atom, duration, span);
      literals = List.of(match.negated() ? timed.opposite() : timed);
    }
    return atTime() ? overTime(literals.get(0)) : literals;
  }

  /** Neither word is reserved. On a new line, one may start a clause after a lost full stop. */
  private boolean atTime() {
    if (!lexer.atWord("for") && !lexer.atWord("within")) {
      return false;
    }
    return source.text().lastIndexOf('\n', lexer.start()) < lexer.previousEnd()
        || Cursor.isDigit(new Cursor(source, lexer.lookahead().start()).peek());
  }

  private Duration duration() {
    Cursor cursor = new Cursor(source, lexer.start());
    Duration duration = Durations.read(cursor);
    if (duration.isZero()) {
      throw Cursor.syntaxError(
          cursor.spanFrom(lexer.start()),
          "this duration cannot be zero",
          "write `1ms` or more, or the atom alone");
    }
    lexer.resumeAt(cursor.position());
    return duration;
  }

  private boolean startsAtom(DatalogLexer at) {
    return startsQualifiedName(at)
        || (at.kind() == DatalogLexer.Kind.NAME && !continuesTerm(at.lookahead()));
  }

  /** Tells whether this is {@code Module.name}. In {@code p :- TRUE.q.} the dot is a full stop. */
  private boolean startsQualifiedName(DatalogLexer at) {
    if (at.kind() != DatalogLexer.Kind.VARIABLE
        || !Character.isUpperCase(at.text().codePointAt(0))
        || !source.text().startsWith(".", at.span().end())) {
      return false;
    }
    DatalogLexer name = at.lookahead().lookahead();
    return name.kind() == DatalogLexer.Kind.NAME
        && name.start() == at.span().end() + 1
        && !startsBuiltin(at);
  }

  private boolean continuesTerm(DatalogLexer next) {
    return isOperator(next) && !(splices != null && splices.endsAtEquals() && next.at("="));
  }

  private static boolean startsBuiltin(DatalogLexer at) {
    if (at.kind() != DatalogLexer.Kind.VARIABLE) {
      return false;
    }
    DatalogLexer next = at.lookahead();
    return next.at("(")
        || ((at.text().equals("TRUE") || at.text().equals("FALSE")) && !isOperator(next));
  }

  private Literal builtin() {
    Span name = lexer.span();
    Literal literal = builtins.desugar(application());
    if (literal == null) {
      throw Cursor.syntaxError(
          name,
          "`" + Prose.shortened(name.text(), 40) + "` is neither a predicate nor a built-in",
          BuiltinLiterals.suggest(
              name.text(), "a predicate's name starts with a lower-case letter"));
    }
    return literal;
  }

  /** Parses a literal without its {@code not}. */
  private Literal condition() {
    // `count(X)` is an atom.
    if (aggregates.functionAhead() != null && !lexer.lookahead().at("(")) {
      throw aggregates.misplaced();
    }
    if (startsAtom(lexer)) {
      return new Literal.Match(atom(), false);
    }
    if (startsBuiltin(lexer)) {
      return builtin();
    }
    if (!startsTerm() && !lexer.at("(")) {
      throw unexpected("a goal", "write a goal such as `device(camera), not busy`");
    }
    Term left = sum(1);
    Literal.Comparison comparison = comparisonAt(lexer);
    if (comparison == null) {
      throw unexpected(
          "a comparison after `" + Prose.shortened(left.toString(), 40) + "`",
          "compare with = != < <= > or >=; a predicate's name starts with a lower-case letter");
    }
    // In `X <-1` the arrow is a comparison and a sign.
    lexer.resumeAt(lexer.at(":-") ? lexer.start() + 1 : lexer.span().end());
    Aggregator function = aggregates.functionAhead();
    return (function != null && comparison == Literal.Comparison.EQUAL)
        ? aggregates.aggregate(left, function)
        : new Literal.Compare(comparison, left, sum(1), false);
  }

  Atom atom() {
    if (lexer.kind() != DatalogLexer.Kind.NAME && !startsQualifiedName(lexer)) {
      throw unexpected("a predicate", "a predicate's name starts with a lower-case letter");
    }
    Atom written = application();
    Predicate predicate =
        predicates.computeIfAbsent(
            written.predicate(), name -> scope.resolve(name, written.span()));
    return new Atom(predicate, written.arguments(), written.span());
  }

  private Atom application() {
    int start = lexer.start();
    String name = lexer.text();
    if (startsQualifiedName(lexer)) {
      lexer.resumeAt(lexer.span().end() + 1);
      name += "." + lexer.text();
    }
    lexer.advance();
    List<Term> arguments = new ArrayList<>();
    if (lexer.take("(") && !lexer.take(")")) {
      do {
        arguments.add(term());
      } while (lexer.take(","));
      if (!lexer.take(")")) {
        throw unexpected("`,` or `)`", helpAfterArgument());
      }
    }
    return new Atom(name, List.copyOf(arguments), spanFrom(start));
  }

  private String helpAfterArgument() {
    if (lexer.at("(")) {
      return "an argument is a constant or a variable; Datalog has no nested terms";
    }
    return operatorAt(lexer) != null
        ? "compute in a literal of its own, as in `Y = X + 1`, or put a text in quotes"
        : "close the bracket, or put quotes around a text that is not one lower-case word";
  }

  /** Parses operations whose operators bind at least as tightly as a level. */
  Term sum(int level) {
    Term left = factor();
    Term.Operator operator = operatorAt(lexer);
    while (operator != null && operator.precedence >= level) {
      lexer.advance();
      Term right = sum(operator.precedence + 1);
      left = new Term.Operation(operator, false, left, right, left.span().to(right.span()));
      operator = operatorAt(lexer);
    }
    return left;
  }

  private Term factor() {
    if (aggregates.functionAhead() != null) {
      throw aggregates.misplaced();
    }
    Span start = lexer.span();
    if (lexer.take("(")) {
      Term inner = nesting.inside(start, () -> sum(1));
      expect(")", "brackets group arithmetic only; literals need none");
      return inner;
    }
    if (lexer.at("-") && lexer.lookahead().kind() != DatalogLexer.Kind.NUMBER) {
      lexer.advance();
      Term operand = nesting.inside(start, this::factor);
      Term zero = new Term.Value(new Constant.Int(0), start);
      return new Term.Operation(
          Term.Operator.SUBTRACT, false, zero, operand, start.to(operand.span()));
    }
    return term();
  }

  private boolean startsTerm() {
    return switch (lexer.kind()) {
      case NAME, VARIABLE, NUMBER, STRING -> true;
      case SYMBOL -> lexer.at("-") || lexer.at("$");
      case BAD, END -> false;
    };
  }

  Term term() {
    if (!startsTerm()) {
      throw unexpected("a constant or a variable", "write a word, a number, a \"string\" or `X`");
    }
    if (lexer.at("$")) {
      return splice();
    }
    if (lexer.at("-") || lexer.kind() == DatalogLexer.Kind.NUMBER) {
      return number();
    }
    Span span = lexer.span();
    String text = lexer.text();
    Term term;
    if (lexer.kind() != DatalogLexer.Kind.VARIABLE) {
      term = new Term.Value(new Constant.Text(text), span);
    } else if (isWildcard()) {
      term = new Term.Wildcard(span);
    } else {
      boolean marked = text.startsWith("?");
      term = new Term.Variable(marked ? text.substring(1) : text, marked, span);
    }
    lexer.advance();
    return term;
  }

  private boolean isWildcard() {
    return lexer.text().equals("_") || lexer.text().equals("?_");
  }

  private Term number() {
    int start = lexer.start();
    String sign = lexer.take("-") ? "-" : "";
    if (lexer.kind() != DatalogLexer.Kind.NUMBER) {
      throw unexpected("a number after `-`", "compute in a literal of its own, as in `Y = -X`");
    }
    String digits = sign + lexer.text();
    lexer.advance();
    Span span = spanFrom(start);
    Number value = Cursor.valueOf(digits, span);
    return new Term.Value(Constant.of(value), value instanceof Double, span);
  }

  private Term splice() {
    if (parameters != null) {
      Term value = parameters.at(lexer.span());
      lexer.resumeAt(value.span().end());
      return value;
    }
    if (splices == null) {
      throw Cursor.syntaxError(
          lexer.span(),
          "`$` takes a value from a program, so it stands only in the goals and facts of code",
          "write a constant or a variable");
    }
    Term.Splice splice = splices.splice(lexer.span().end());
    lexer.resumeAt(splice.span().end());
    return splice;
  }

  /** Tells whether this is the {@code =} that ends the goal of advice. */
  boolean atClosingEquals() {
    return splices != null && splices.endsAtEquals() && lexer.at("=");
  }

  static boolean isOperator(DatalogLexer at) {
    return isComparison(at) || operatorAt(at) != null;
  }

  private static boolean isComparison(DatalogLexer at) {
    return comparisonAt(at) != null;
  }

  private static Literal.@Nullable Comparison comparisonAt(DatalogLexer at) {
    for (Literal.Comparison comparison : Literal.Comparison.values()) {
      if (at.at(comparison.symbol)) {
        return comparison;
      }
    }
    return at.at(":-") && at.span().text().equals("<-") ? Literal.Comparison.LESS : null;
  }

  static Term.@Nullable Operator operatorAt(DatalogLexer at) {
    for (Term.Operator operator : Term.Operator.values()) {
      if (at.at(operator.symbol) || at.atWord(operator.symbol)) {
        return operator;
      }
    }
    return null;
  }

  void expect(String symbol, String help) {
    if (!lexer.take(symbol)) {
      throw unexpected("`" + symbol + "`", help);
    }
  }

  DiagnosticException unexpected(String wanted, String help) {
    if (lexer.kind() == DatalogLexer.Kind.BAD) {
      return lexer.problem();
    }
    if (lexer.kind() == DatalogLexer.Kind.END) {
      Span end = spanFrom(lexer.previousEnd());
      return Cursor.syntaxError(end, "expected " + wanted + ", but the text ends", help);
    }
    String found = Prose.shortened(lexer.span().text(), 40);
    return Cursor.syntaxError(lexer.span(), "expected " + wanted + ", found `" + found + "`", help);
  }

  Span spanFrom(int start) {
    return new Span(source, start, lexer.previousEnd());
  }
}
