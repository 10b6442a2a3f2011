package coda.lang.syntax;

import coda.context.Span;
import coda.context.syntax.Goal;
import coda.support.text.Cursor;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Parses expressions by recursive descent, and binary operators by precedence climbing. It throws
 * the first syntax error, and {@link FileParser} recovers.
 *
 * <pre>
 * block       = {("let" … | "dlet" … | advice) "in" | operation ";"} operation
 * operation   = operand {operator operand}
 * operand     = block that starts with "let" or "dlet" | "fun" … | "if" … | "-" operand | application
 * application = ("tell" | "retract" | "fact") fact | ["emit" Event] simple {simple}
 * simple      = primary {"." label}
 * </pre>
 */
final class ExprParser {
  private static final Set<String> STARTS_SIMPLE =
      Set.of(
          "(",
          "[",
          "#",
          "adapt",
          "variation",
          "match",
          "for",
          "modify",
          "proceed",
          "typecase",
          "stackcase");
  private static final Set<String> STARTS_OPERAND =
      Set.of("tell", "retract", "fact", "emit", "fun", "if");

  private final TokenStream tokens;
  private final LiteralParser literals;
  private final PatternParser patterns;
  private final TypeParser types;
  private final RecordParser records;
  final EmbeddedGoalParser goals;
  final AdviceParser advice;

  /** Whether a {@code proceed} has been read in the innermost variation. */
  private boolean sawProceed;

  /**
   * The offset after the latest {@code (}. It lets {@code (fun …)} count as one level of nesting,
   * not two.
   */
  private int bracketContentStart = -1;

  ExprParser(TokenStream tokens) {
    this.tokens = tokens;
    this.literals = new LiteralParser(tokens);
    this.patterns = new PatternParser(tokens);
    this.types = new TypeParser(tokens);
    this.records = new RecordParser(tokens, this::block);
    this.goals = new EmbeddedGoalParser(tokens, this::bracketed);
    this.advice = new AdviceParser(tokens, this);
  }

  Expr block() {
    int start = tokens.start();
    List<Statement> statements = new ArrayList<>();
    while (true) {
      if (atBinding()) {
        Span keyword = tokens.span();
        statements.add(nested(this::binding));
        if (!tokens.accept("in")) {
          throw tokens.unexpected("`in`", helpForMissingIn(keyword));
        }
        continue;
      }
      Expr last = operation(0);
      if (!tokens.accept(";")) {
        return statements.isEmpty()
            ? last
            : new Expr.Block(statements, last, tokens.spanFrom(start));
      }
      statements.add(new Statement.Do(last));
    }
  }

  private static String helpForMissingIn(Span keyword) {
    String binding = "the `" + keyword.text() + "` of line " + keyword.line();
    return keyword.column() == 1
        ? binding + " continues the declaration before it, which has a stray `;` or is unfinished"
        : "end " + binding + " with `in`";
  }

  boolean atBinding() {
    return tokens.at("let") || tokens.at("dlet") || tokens.at("letev") || advice.atAdvice();
  }

  /**
   * Parses a {@code let}, a {@code letev}, a {@code dlet} or advice, up to its {@code in} if it has
   * one.
   */
  Statement binding() {
    if (advice.atAdvice()) {
      return advice.advice();
    }
    int start = tokens.start();
    if (tokens.accept("dlet")) {
      String name =
          tokens.expect(CodaToken.Kind.PARAMETER, "a parameter", "write `dlet ~name = …`");
      Span span = tokens.spanFrom(start);
      tokens.expect("=", "write `dlet ~name = value when goal`");
      Expr value = block();
      EmbeddedGoalParser.Guard guard =
          tokens.accept("when")
              ? goals.guard()
              : new EmbeddedGoalParser.Guard(Goal.always(span), List.of());
      return new Statement.Dlet(name, guard.withBody(value), span);
    }
    if (tokens.accept("letev")) {
      Span span = tokens.span();
      String name =
          tokens.expect(
              CodaToken.Kind.CONSTRUCTOR,
              "an event's name",
              "start it with a capital: `letev Alarm room = {…}`");
      return definition(new Pattern.Variable(name, span));
    }
    tokens.advance();
    return tokens.accept("rec") ? recursiveBindings() : definition(patterns.pattern());
  }

  private Statement.Let definition(Pattern pattern) {
    List<Pattern> parameters = pattern instanceof Pattern.Variable ? parameters() : List.of();
    TypeExpr annotation = tokens.accept(":") ? types.type() : null;
    tokens.expect(
        "=",
        tokens.at(",")
            ? "put a tuple in brackets: `let (a, b) = …`"
            : "write `let name = value` or `let name parameter = body`");
    Expr value = block();
    if (annotation != null) {
      value = new Expr.Annotated(value, annotation, value.span());
    }
    Span whole = tokens.spanFrom(pattern.span().start());
    return new Statement.Let(
        pattern, parameters.isEmpty() ? value : new Expr.Lambda(parameters, value, whole));
  }

  private Statement recursiveBindings() {
    List<Pattern.Variable> names = new ArrayList<>();
    List<Expr> values = new ArrayList<>();
    do {
      Statement.Let let = definition(patterns.pattern());
      Expr value = let.value() instanceof Expr.Annotated typed ? typed.value() : let.value();
      if (!(let.pattern() instanceof Pattern.Variable name)
          || !(value instanceof Expr.Lambda || value instanceof Expr.Variation)) {
        throw Cursor.syntaxError(
            let.pattern().span(),
            "`let rec` defines only functions and variations",
            "give it a parameter, or leave out `rec`");
      }
      names.add(name);
      values.add(let.value());
    } while (tokens.accept("and"));
    return new Statement.LetRec(names, values);
  }

  private List<Pattern> parameters() {
    List<Pattern> parameters = new ArrayList<>();
    while (patterns.atSimple()) {
      parameters.add(patterns.simple());
    }
    return parameters;
  }

  /** Precedence climbing: parses a chain of operators whose precedence is at least a minimum. */
  private Expr operation(int minPrecedence) {
    int start = tokens.start();
    Expr left = operand();
    while (true) {
      Operator operator =
          tokens.kind() == CodaToken.Kind.SYMBOL ? Operator.ofSymbol(tokens.text()) : null;
      if (operator == null || operator.precedence < minPrecedence) {
        return left;
      }
      tokens.advance();
      Expr right = operation(operator.precedence + (operator.isRightAssociative() ? 0 : 1));
      left = new Expr.Binary(operator, left, right, tokens.spanFrom(start));
    }
  }

  private Expr operand() {
    int start = tokens.start();
    if (atBinding()) {
      return nested(this::block);
    }
    if (tokens.at("fun")) {
      return nested(this::lambda);
    }
    if (tokens.at("with") || tokens.at("without")) {
      return RecordParser.selections(tokens, nested(this::scoped), start);
    }
    if (advice.atPointcut()) {
      return advice.pointcutValue();
    }
    if (tokens.at("if")) {
      return nested(this::conditional);
    }
    if (tokens.accept("-")) {
      return tokens.kind() == CodaToken.Kind.NUMBER
          ? literals.number("-", start)
          : new Expr.Negate(nested(this::operand), tokens.spanFrom(start));
    }
    if (tokens.accept("fact")) {
      if (tokens.at("$")) {
        throw tokens.unexpected("a predicate", "a fact that is a value already needs no `fact`");
      }
      return goals.fact(start, false);
    }
    if (tokens.accept("emit")) {
      if (tokens.kind() != CodaToken.Kind.CONSTRUCTOR) {
        throw tokens.unexpected("an event's name", "write `emit Name {label = value}`");
      }
      return new Expr.Emit(tokens.name(), application(), tokens.spanFrom(start));
    }
    boolean tell = tokens.accept("tell");
    if (tell || tokens.accept("retract")) {
      return new Expr.Update(tell, goals.fact(tokens.start(), !tell), tokens.spanFrom(start));
    }
    return application();
  }

  private Expr lambda() {
    int start = tokens.start();
    tokens.advance();
    List<Pattern> parameters = new ArrayList<>(List.of(patterns.simple()));
    parameters.addAll(parameters());
    tokens.expect("->", "write `fun parameter -> body`");
    return new Expr.Lambda(parameters, block(), tokens.spanFrom(start));
  }

  private Expr conditional() {
    int start = tokens.start();
    List<Expr.Branch> branches = new ArrayList<>();
    while (tokens.accept("if")) {
      Expr condition = block();
      tokens.expect("then", "write `if condition then a else b`");
      branches.add(new Expr.Branch(condition, operation(0)));
      if (!tokens.accept("else")) {
        return new Expr.If(branches, null, tokens.spanFrom(start));
      }
    }
    return new Expr.If(branches, operation(0), tokens.spanFrom(start));
  }

  private Expr application() {
    int start = tokens.start();
    Expr function = simple();
    List<Expr> arguments = new ArrayList<>();
    while (atSimple()) {
      arguments.add(simple());
    }
    if (tokens.kind() == CodaToken.Kind.SYMBOL && STARTS_OPERAND.contains(tokens.text())) {
      throw tokens.unexpected(
          "`;` or an argument", "end the step before it with `;`, or put an argument in brackets");
    }
    return arguments.isEmpty()
        ? function
        : new Expr.Apply(function, arguments, tokens.spanFrom(start));
  }

  private boolean atSimple() {
    return switch (tokens.kind()) {
      case NAME -> !advice.atAdvice();
      case CONSTRUCTOR, PARAMETER, NUMBER -> true;
      case SYMBOL -> literals.atLiteral() || STARTS_SIMPLE.contains(tokens.text()) || atRecord();
      case TYPE_VARIABLE, BAD, END -> false;
    };
  }

  /** A brace and then a bar start cases whose keyword is missing, and not a record. */
  private boolean atRecord() {
    return tokens.at("{") && !tokens.lookahead(() -> tokens.accept("{") && tokens.at("|"));
  }

  private Expr simple() {
    int start = tokens.start();
    return RecordParser.selections(tokens, primary(), start);
  }

  private Expr primary() {
    Span start = tokens.span();
    if (!atSimple()) {
      throw tokens.unexpected("an expression", helpForMissingExpression());
    }
    if (literals.atLiteral()) {
      return literals.literal(this::block);
    }
    if (tokens.kind() == CodaToken.Kind.PARAMETER) {
      return new Expr.Parameter(tokens.name().text(), start);
    }
    if (tokens.kind() != CodaToken.Kind.SYMBOL) {
      return new Expr.Use(tokens.name());
    }
    return switch (tokens.text()) {
      case "(" -> bracketed();
      case "[" -> nested(this::list);
      case "{" -> nested(records::braces);
      case "modify" -> nested(records::modify);
      case "#" -> dispatch();
      case "match" -> nested(this::match);
      case "for" -> nested(this::loop);
      case "typecase" -> nested(advice::typecase);
      case "stackcase" -> nested(advice::stackcase);
      case "proceed" -> {
        sawProceed = true;
        yield new Expr.Proceed(tokens.name());
      }
      default -> nested(this::variation);
    };
  }

  private String helpForMissingExpression() {
    if (tokens.kind() == CodaToken.Kind.TYPE_VARIABLE) {
      return "a string takes double quotes";
    }
    return "something is missing before this, or there is a `;` with nothing after it";
  }

  private Expr bracketed() {
    Span opening = tokens.span();
    tokens.advance();
    bracketContentStart = tokens.start();
    List<Expr> items =
        tokens.nesting.inside(opening, () -> tokens.commaSeparated(this::item, ")", opening));
    return items.size() == 1
        ? items.get(0)
        : new Expr.Tuple(items, tokens.spanFrom(opening.start()));
  }

  private Expr item() {
    int start = tokens.start();
    Expr value = block();
    return tokens.accept(":")
        ? new Expr.Annotated(value, types.type(), tokens.spanFrom(start))
        : value;
  }

  private Expr list() {
    Span opening = tokens.span();
    tokens.advance();
    return new Expr.ListOf(
        tokens.commaSeparated(this::block, "]", opening), tokens.spanFrom(opening.start()));
  }

  private Expr dispatch() {
    Span hash = tokens.span();
    tokens.advance();
    Expr operand = tokens.at("(") ? bracketed() : nested(this::simple);
    Span span = tokens.spanFrom(hash.start());
    if (!(operand instanceof Expr.Tuple pair)) {
      return new Expr.Dispatch(operand, new Expr.Tuple(List.of(), span), span);
    }
    if (pair.items().size() != 2) {
      throw Cursor.syntaxError(
          span,
          "`#` takes a variation and one argument",
          "pass several values as a tuple: `#(v, (a, b))`");
    }
    return new Expr.Dispatch(pair.items().get(0), pair.items().get(1), span);
  }

  private Expr match() {
    int start = tokens.start();
    tokens.advance();
    Expr subject = block();
    tokens.expect("with", "write `match value with { | pattern -> result }`");
    List<Expr.Arm> arms =
        cases(
            () ->
                new Expr.Arm(
                    patterns.pattern(),
                    caseBody(
                        "a case has one pattern: repeat the case for another, and test values with `if`")));
    return new Expr.Match(subject, arms, tokens.spanFrom(start));
  }

  private Expr variation() {
    Span keyword = tokens.span();
    boolean adapts = tokens.at("adapt");
    tokens.advance();
    // Braces hold a record pattern if more braces follow them, and otherwise the cases.
    boolean takesPattern =
        !adapts
            && (tokens.at("{")
                ? tokens.lookahead(
                    () -> patterns.simple() instanceof Pattern.RecordOf && tokens.at("{"))
                : patterns.atSimple());
    Pattern parameter = takesPattern ? patterns.simple() : new Pattern.Tuple(List.of(), keyword);
    boolean outer = sawProceed;
    sawProceed = false;
    List<Expr.Case> cases =
        cases(
            () ->
                goals
                    .guard()
                    .withBody(
                        caseBody(
                            "a goal has commas between its literals; for \"or\", write another case or a rule")));
    Span span = tokens.spanFrom(keyword.start());
    Expr variation = new Expr.Variation(parameter, cases, sawProceed, span);
    sawProceed = outer;
    return adapts ? new Expr.Dispatch(variation, new Expr.Tuple(List.of(), span), span) : variation;
  }

  <T> List<T> cases(Supplier<T> parseCase) {
    Span opening = tokens.span();
    tokens.expect("{", "cases stand in braces: `{ | a -> … | b -> … }`");
    tokens.accept("|");
    List<T> cases = new ArrayList<>();
    do {
      cases.add(parseCase.get());
    } while (tokens.accept("|"));
    tokens.expectClosing("}", opening);
    return cases;
  }

  Expr caseBody(String help) {
    tokens.expect("->", help);
    return block();
  }

  /**
   * Parses {@code with} or {@code without}. {@code with a, b do e done} becomes {@code with a}
   * around {@code with b}.
   */
  private Expr scoped() {
    Span keyword = tokens.span();
    boolean tell = tokens.at("with");
    List<Expr> facts = new ArrayList<>();
    do {
      tokens.advance();
      facts.add(goals.fact(tokens.start(), false));
    } while (tokens.at(","));
    tokens.expect("do", "write `" + keyword.text() + " fact do body done`");
    Expr body = block();
    tokens.expectClosing("done", keyword);
    for (int i = facts.size() - 1; i >= 0; i--) {
      body = new Expr.Scoped(tell, facts.get(i), body, tokens.spanFrom(keyword.start()));
    }
    return body;
  }

  private Expr loop() {
    Span keyword = tokens.span();
    tokens.advance();
    EmbeddedGoalParser.Guard guard = goals.guard();
    tokens.expect("do", "write `for goal do body done`");
    Expr body = block();
    tokens.expectClosing("done", keyword);
    return new Expr.For(guard.withBody(body), tokens.spanFrom(keyword.start()));
  }

  /** Parses one level deeper, and throws if that passes the limit on nesting. */
  private <T> T nested(Supplier<T> parse) {
    return tokens.start() == bracketContentStart
        ? parse.get()
        : tokens.nesting.inside(tokens.span(), parse);
  }
}
