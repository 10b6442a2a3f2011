package coda.lang.syntax;

import coda.context.Span;
import coda.context.syntax.Goal;
import coda.support.Prose;
import coda.support.text.Cursor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * Parses advice, pointcuts, {@code typecase} and {@code stackcase}, and records which of them the
 * file uses.
 *
 * <pre>
 * advice    = ["case"] "advice" ("before" | "after") pointcut "(" item "," item "," item ")" ["when" goal] "=" expression
 * pointcut  = functions {"except" functions}
 * functions = "any" | "{" name {"," name} "}" | name
 * typecase  = "typecase" name "with" "{" {"|" (type | "_") "->" expression} "}"
 * stackcase = "stackcase" expression "with" "{" {"|" {frame "::"} ("[" "]" | name | "_") "->" expression} "}"
 * frame     = "_" | pointcut "(" item "," item ")"
 * </pre>
 */
final class AdviceParser {
  private static final String FORM = "write `advice before {f, g} (argument, stack, name) = …`";

  private final TokenStream tokens;
  private final ExprParser expressions;

  /**
   * Maps {@code 'a} to {@code x} after the pattern {@code (x : 'a)}, so that {@code typecase 'a}
   * can mean {@code typecase x}.
   */
  private final Map<String, String> valueOfTypeVariable = new HashMap<>();

  private final Set<String> namedFunctions = new HashSet<>();
  private boolean usesAdvice;
  private boolean inspectsStack;

  AdviceParser(TokenStream tokens, ExprParser expressions) {
    this.tokens = tokens;
    this.expressions = expressions;
  }

  AdviceUsage usage() {
    return usesAdvice ? new AdviceUsage(true, namedFunctions, inspectsStack) : AdviceUsage.NONE;
  }

  boolean atAdvice() {
    return tokens.at("advice") || atCaseAdvice(tokens);
  }

  static boolean atCaseAdvice(TokenStream tokens) {
    return atWordBefore(tokens, "case", () -> tokens.at("advice"));
  }

  boolean atPointcut() {
    return atWordBefore(
        tokens,
        "pointcut",
        () ->
            tokens.at("{")
                || tokens.atSoftKeyword("any")
                || (tokens.kind() == CodaToken.Kind.NAME
                    && tokens.name() != null
                    && tokens.atSoftKeyword("except")));
  }

  private static boolean atWordBefore(TokenStream tokens, String word, BooleanSupplier next) {
    return tokens.atSoftKeyword(word)
        && tokens.lookahead(
            () -> {
              tokens.advance();
              return next.getAsBoolean();
            });
  }

  Statement advice() {
    int start = tokens.start();
    boolean isCaseAdvice = tokens.atSoftKeyword("case");
    if (isCaseAdvice) {
      tokens.advance();
    }
    tokens.advance();
    boolean after = tokens.atSoftKeyword("after");
    if (!after && !tokens.atSoftKeyword("before")) {
      throw tokens.unexpected("`before` or `after`", FORM);
    }
    tokens.advance();
    Pointcut pointcut = pointcut();
    List<Pattern> patterns = patterns(3, FORM);
    Span header = tokens.spanFrom(start);
    Pointcut.Probe probe = probe(pointcut, patterns.get(0), patterns.get(2));
    if (isCaseAdvice && probe.type() == null) {
      throw Cursor.syntaxError(
          probe.value().span(),
          "`case advice` needs the type that it is for",
          "write, say, `(n : int, stack, name)`");
    }
    EmbeddedGoalParser.Guard guard =
        tokens.accept("when")
            ? expressions.goals.guardBeforeEquals()
            : new EmbeddedGoalParser.Guard(Goal.always(header), List.of());
    tokens.expect("=", FORM);
    return new Statement.Advice(
        after, isCaseAdvice, probe, patterns.get(1), guard.withBody(expressions.block()), header);
  }

  private List<Pattern> patterns(int count, String help) {
    if (!tokens.at("(")) {
      throw tokens.unexpected("`(`", help);
    }
    Pattern all = new PatternParser(tokens).simple();
    if (!(all instanceof Pattern.Tuple tuple) || tuple.items().size() != count) {
      throw Cursor.syntaxError(all.span(), "expected " + Prose.count(count, "pattern"), help);
    }
    return tuple.items();
  }

  private Pointcut.Probe probe(Pointcut pointcut, Pattern value, Pattern name) {
    if (!(value instanceof Pattern.Annotated annotated)) {
      return new Pointcut.Probe(pointcut, value, null, name);
    }
    if (annotated.type() instanceof TypeExpr.Variable type
        && annotated.pattern() instanceof Pattern.Variable variable) {
      valueOfTypeVariable.put(type.name(), variable.name());
    }
    return new Pointcut.Probe(pointcut, annotated.pattern(), annotated.type(), name);
  }

  Expr pointcutValue() {
    int start = tokens.start();
    tokens.advance();
    return new Expr.PointcutOf(pointcut(), tokens.spanFrom(start));
  }

  private Pointcut pointcut() {
    usesAdvice = true;
    Pointcut pointcut = functions();
    while (tokens.atSoftKeyword("except")) {
      tokens.advance();
      pointcut = new Pointcut.Except(pointcut, functions());
    }
    return pointcut;
  }

  private Pointcut functions() {
    Span opening = tokens.span();
    if (tokens.accept("{")) {
      if (tokens.at("}")) {
        throw tokens.unexpected("the name of a function", "a pointcut names one or more");
      }
      return new Pointcut.Named(tokens.commaSeparated(this::function, "}", opening));
    }
    if (tokens.kind() != CodaToken.Kind.NAME) {
      throw tokens.unexpected("a pointcut", "write `{f, g}`, `any`, or the name of a pointcut");
    }
    boolean any = tokens.atSoftKeyword("any");
    Name name = tokens.name();
    return any ? new Pointcut.Any() : new Pointcut.Value(new Expr.Use(name));
  }

  private Name function() {
    if (tokens.kind() != CodaToken.Kind.NAME && tokens.kind() != CodaToken.Kind.CONSTRUCTOR) {
      throw tokens.unexpected("the name of a function", "write `{f, g}`");
    }
    namedFunctions.add(tokens.text());
    return tokens.name();
  }

  Expr typecase() {
    int start = tokens.start();
    tokens.advance();
    String text =
        tokens.kind() == CodaToken.Kind.TYPE_VARIABLE
            ? valueOfTypeVariable.get(tokens.text())
            : tokens.atUnqualified(CodaToken.Kind.NAME) ? tokens.text() : null;
    if (text == null) {
      throw tokens.unexpected(
          "a variable",
          "write `typecase x with { | int -> … | _ -> … }`; in each case, x has that type");
    }
    Name subject = new Name(null, text, tokens.name().span());
    tokens.expect("with", "write `typecase " + text + " with { | int -> … | _ -> … }`");
    List<Expr.TypeArm> arms =
        expressions.cases(
            () -> {
              Span place = tokens.span();
              TypeExpr type = tokens.accept("_") ? null : new TypeParser(tokens).applied();
              return new Expr.TypeArm(
                  type,
                  new Pattern.Variable(text, place),
                  expressions.caseBody("a case is a type, or `_`"));
            });
    return new Expr.Typecase(new Expr.Use(subject), arms, tokens.spanFrom(start));
  }

  Expr stackcase() {
    usesAdvice = true;
    inspectsStack = true;
    int start = tokens.start();
    tokens.advance();
    Expr subject = expressions.block();
    tokens.expect(
        "with", "write `stackcase stack with { | {f} (argument, name) :: rest -> … | _ -> … }`");
    return new Expr.Stackcase(subject, expressions.cases(this::stackArm), tokens.spanFrom(start));
  }

  private Expr.StackArm stackArm() {
    String help = "a frame is `_` or `{f} (argument, name)`, and has `::` after it";
    List<Optional<Pointcut.Probe>> frames = new ArrayList<>();
    while (!tokens.at("[")
        && !tokens.lookahead(
            () ->
                (tokens.at("_") || tokens.kind() == CodaToken.Kind.NAME)
                    && tokens.name() != null
                    && tokens.at("->"))) {
      if (tokens.accept("_")) {
        frames.add(Optional.empty());
      } else {
        Pointcut pointcut = pointcut();
        List<Pattern> patterns = patterns(2, help);
        frames.add(Optional.of(probe(pointcut, patterns.get(0), patterns.get(1))));
      }
      tokens.expect("::", help);
    }
    Pattern rest = tokens.accept("[") ? null : new PatternParser(tokens).simple();
    if (rest == null) {
      tokens.expect("]", "the empty stack is `[]`; write frames with `::`");
    }
    return new Expr.StackArm(frames, rest, expressions.caseBody(help));
  }
}
