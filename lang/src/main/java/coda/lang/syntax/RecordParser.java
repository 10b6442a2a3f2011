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
record RecordParser(CodaLexer tokens, Supplier<Expr> expression) {
  private static final String HELP =
      "write a record as `{x = 1, y = 2}`, and change one as `{r with x = 3}`";

  Expr braces() {
    Span opening = tokens.span();
    tokens.advance();
    if (tokens.at("}") || (tokens.atWord() && tokens.ahead(this::startsField))) {
      return new Expr.RecordOf(fields(opening), tokens.spanFrom(opening.start()));
    }
    Expr changed = expression.get();
    boolean removes = tokens.take("without");
    if (!removes && !tokens.take("with")) {
      throw tokens.unexpected("`=`, `with` or `without`", HELP);
    }
    if (!tokens.atWord()) {
      throw tokens.unexpected("a label", HELP);
    }
    if (removes) {
      for (Name label : tokens.labelled(label -> label, opening)) {
        changed = new Expr.Remove(changed, label, tokens.spanFrom(opening.start()));
      }
    } else {
      for (Expr.Field field : fields(opening)) {
        changed = new Expr.Extend(changed, field, tokens.spanFrom(opening.start()));
      }
    }
    return changed;
  }

  private boolean startsField() {
    tokens.label();
    return tokens.at("=") || tokens.at(",") || tokens.at("}");
  }

  private List<Expr.Field> fields(Span opening) {
    return tokens.labelled(
        label ->
            new Expr.Field(
                label, tokens.takeEquals(label) ? expression.get() : new Expr.Use(label)),
        opening);
  }

  Expr modify() {
    String help = "write `modify(record, label, value)`";
    int start = tokens.start();
    tokens.advance();
    Span opening = tokens.span();
    tokens.expect("(", help);
    Expr changed = expression.get();
    tokens.expect(",", help);
    Name label = tokens.label();
    tokens.expect(",", help);
    Expr value = expression.get();
    tokens.close(")", opening);
    return new Expr.Modify(changed, new Expr.Field(label, value), tokens.spanFrom(start));
  }

  /** Parses each {@code .label} after an expression that starts at an offset. */
  static Expr selections(CodaLexer tokens, Expr first, int start) {
    Expr selected = first;
    while (tokens.at(".") && Cursor.startsWord(tokens.cursor.peek())) {
      tokens.advance();
      selected = new Expr.Select(selected, tokens.label(), tokens.spanFrom(start));
    }
    return selected;
  }
}
