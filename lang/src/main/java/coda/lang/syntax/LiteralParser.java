package coda.lang.syntax;

import coda.context.Span;
import coda.support.text.Cursor;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Parses numbers, booleans and strings, for expressions and for patterns. */
final class LiteralParser {
  private final TokenStream tokens;

  LiteralParser(TokenStream tokens) {
    this.tokens = tokens;
  }

  boolean atLiteral() {
    return tokens.kind() == CodaToken.Kind.NUMBER
        || tokens.at("\"")
        || tokens.at("true")
        || tokens.at("false");
  }

  /** Parses a literal, given a parser for the expressions that a string interpolates. */
  Expr literal(Supplier<Expr> interpolated) {
    if (tokens.kind() == CodaToken.Kind.NUMBER) {
      return number("", tokens.start());
    }
    if (tokens.at("\"")) {
      return string(interpolated);
    }
    Expr truth = new Expr.Scalar(tokens.at("true"), tokens.span());
    tokens.advance();
    return truth;
  }

  /** Parses a number with its sign, because the digits of the least int overflow by themselves. */
  Expr.Scalar number(String sign, int start) {
    String digits = sign + tokens.text();
    tokens.advance();
    Span span = tokens.spanFrom(start);
    return new Expr.Scalar(Cursor.valueOf(digits, span), span);
  }

  private Expr string(Supplier<Expr> interpolated) {
    int start = tokens.start();
    Cursor cursor = tokens.cursor;
    List<Expr> parts = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    while (!cursor.take("\"")) {
      int here = cursor.position();
      if (cursor.peek() == Cursor.END || cursor.peek() == '\n') {
        throw cursor.unclosedString(start);
      }
      if (!cursor.take("${")) {
        cursor.stringCharacter(text);
        continue;
      }
      Span opening = cursor.spanFrom(here);
      parts.add(new Expr.Scalar(text.toString(), opening));
      text.setLength(0);
      tokens.advance();
      parts.add(tokens.nesting.inside(opening, interpolated));
      if (!tokens.at("}")) {
        throw tokens.unexpected("`}`", "close the `${` with `}`, or write `\\${` for the text");
      }
    }
    Span span = cursor.spanFrom(start);
    tokens.advance();
    parts.add(new Expr.Scalar(text.toString(), span));
    return parts.size() == 1 ? parts.get(0) : new Expr.Interpolation(List.copyOf(parts), span);
  }
}
