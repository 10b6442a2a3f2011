package coda.lang.syntax;

import coda.context.Span;
import coda.support.text.Cursor;
import java.util.List;
import java.util.function.Supplier;

/**
 * Parses what builds and changes records. Any word may be a label.
 *
 * <pre>
 * braces = "{" [fields] "}" | "{" expression ("with" fields | "without" label {"," label}) "}"
 * fields = label ["=" expression] {"," label ["=" expression]}
 * modify = "modify" "(" expression "," label "," expression ")"
 * </pre>
 */
record RecordParser(TokenStream tokens, Supplier<Expr> expression) {
  private static final String HELP =
      "write a record as `{x = 1, y = 2}`, and change one as `{r with x = 3}`";

  Expr braces() {
    Span opening = tokens.span();
    tokens.advance();
    if (tokens.at("}") || (tokens.atLabel() && tokens.lookahead(this::startsField))) {
      return new Expr.RecordOf(fields(opening), tokens.spanFrom(opening.start()));
    }
    Expr record = expression.get();
    boolean removes = tokens.accept("without");
    if (!removes && !tokens.accept("with")) {
      throw tokens.unexpected("`=`, `with` or `without`", HELP);
    }
    if (!tokens.atLabel()) {
      throw tokens.unexpected("a label", HELP);
    }
    if (removes) {
      for (Name label : tokens.fields(label -> label, opening)) {
        record = new Expr.Remove(record, label, tokens.spanFrom(opening.start()));
      }
    } else {
      for (Expr.Field field : fields(opening)) {
        record = new Expr.Extend(record, field, tokens.spanFrom(opening.start()));
      }
    }
    return record;
  }

  private boolean startsField() {
    tokens.label();
    return tokens.at("=") || tokens.at(",") || tokens.at("}");
  }

  private List<Expr.Field> fields(Span opening) {
    return tokens.fields(
        label ->
            new Expr.Field(
                label, tokens.acceptEquals(label) ? expression.get() : new Expr.Use(label)),
        opening);
  }

  Expr modify() {
    String help = "write `modify(record, label, value)`";
    int start = tokens.start();
    tokens.advance();
    Span opening = tokens.span();
    tokens.expect("(", help);
    Expr record = expression.get();
    tokens.expect(",", help);
    Name label = tokens.label();
    tokens.expect(",", help);
    Expr value = expression.get();
    tokens.expectClosing(")", opening);
    return new Expr.Modify(record, new Expr.Field(label, value), tokens.spanFrom(start));
  }

  /** Parses each {@code .label} after an expression that starts at an offset. */
  static Expr selections(TokenStream tokens, Expr first, int start) {
    Expr selected = first;
    while (tokens.at(".") && Cursor.startsWord(tokens.cursor.peek())) {
      tokens.advance();
      selected = new Expr.Select(selected, tokens.label(), tokens.spanFrom(start));
    }
    return selected;
  }
}
