package coda.lang.syntax;

import coda.context.Span;
import coda.support.text.Cursor;
import java.util.ArrayList;
import java.util.List;

/**
 * Parses patterns.
 *
 * <pre>
 * pattern = applied {"::" applied}
 * applied = Constructor [simple] | "-" number | simple
 * simple  = "_" | name | Constructor | literal | "(" [item {"," item}] ")" | "[" [item {"," item}] "]"
 *         | "{" [label ["=" pattern] {"," label ["=" pattern]}] ["," ".."] "}"
 * item    = pattern [":" type]
 * </pre>
 */
final class PatternParser {
  private final TokenStream tokens;
  private final LiteralParser literals;
  private final TypeParser types;

  PatternParser(TokenStream tokens) {
    this.tokens = tokens;
    this.literals = new LiteralParser(tokens);
    this.types = new TypeParser(tokens);
  }

  Pattern pattern() {
    int start = tokens.start();
    List<Pattern> heads = new ArrayList<>();
    Pattern last = applied();
    while (tokens.accept("::")) {
      heads.add(last);
      last = applied();
    }
    return heads.isEmpty() ? last : new Pattern.ListOf(heads, last, tokens.spanFrom(start));
  }

  private Pattern applied() {
    int start = tokens.start();
    if (tokens.kind() == CodaToken.Kind.CONSTRUCTOR) {
      Name name = tokens.name();
      return new Pattern.Construct(name, atSimple() ? simple() : null, tokens.spanFrom(start));
    }
    if (!tokens.accept("-")) {
      return simple();
    }
    if (tokens.kind() != CodaToken.Kind.NUMBER) {
      throw tokens.unexpected("a number", "in a pattern, `-` is a number's sign");
    }
    Expr.Scalar number = literals.number("-", start);
    return new Pattern.Scalar(number.value(), number.span());
  }

  boolean atSimple() {
    return tokens.atUnqualified(CodaToken.Kind.NAME)
        || tokens.kind() == CodaToken.Kind.CONSTRUCTOR
        || tokens.at("_")
        || tokens.at("(")
        || tokens.at("[")
        || tokens.at("{")
        || literals.atLiteral();
  }

  Pattern simple() {
    Span start = tokens.span();
    if (tokens.accept("_")) {
      return new Pattern.Wildcard(start);
    }
    if (tokens.kind() == CodaToken.Kind.CONSTRUCTOR) {
      return new Pattern.Construct(tokens.name(), null, start);
    }
    if (literals.atLiteral()) {
      Expr.Scalar scalar = (Expr.Scalar) literals.literal(this::rejectInterpolation);
      return new Pattern.Scalar(scalar.value(), scalar.span());
    }
    if (tokens.accept("[")) {
      return new Pattern.ListOf(items("]", start), null, tokens.spanFrom(start.start()));
    }
    if (tokens.accept("{")) {
      List<Pattern.Field> fields = tokens.nesting.inside(start, () -> tokens.fields(this::field));
      tokens.accept("..");
      tokens.expectClosing("}", start);
      return new Pattern.RecordOf(fields, tokens.spanFrom(start.start()));
    }
    if (tokens.accept("(")) {
      List<Pattern> items = items(")", start);
      return items.size() == 1
          ? items.get(0)
          : new Pattern.Tuple(items, tokens.spanFrom(start.start()));
    }
    String name =
        tokens.expect(
            CodaToken.Kind.NAME, "a pattern", "write a name, `_`, a literal or a constructor");
    return new Pattern.Variable(name, start);
  }

  private Pattern.Field field(Name label) {
    return new Pattern.Field(
        label,
        tokens.acceptEquals(label) ? pattern() : new Pattern.Variable(label.text(), label.span()));
  }

  private List<Pattern> items(String close, Span opening) {
    return tokens.nesting.inside(opening, () -> tokens.commaSeparated(this::item, close, opening));
  }

  private Pattern item() {
    int start = tokens.start();
    Pattern pattern = pattern();
    return tokens.accept(":")
        ? new Pattern.Annotated(pattern, types.type(), tokens.spanFrom(start))
        : pattern;
  }

  private Expr rejectInterpolation() {
    throw Cursor.syntaxError(
        tokens.span(), "a string in a pattern cannot insert a value", "compare with `if` and `=`");
  }
}
