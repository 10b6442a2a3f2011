package coda.lang.syntax;

import coda.context.Span;
import java.util.ArrayList;
import java.util.List;

/**
 * Parses types and their definitions.
 *
 * <pre>
 * type       = applied ["->" type]
 * applied    = ("'a" | name | "(" type {"," type} ")" | record) {name}
 * record     = "{" [label ":" type {"," label ":" type}] ["," ".."] "}"
 * definition = ["'a" | "(" "'a" {"," "'a"} ")"] name "=" ["|"] variant {"|" variant}
 * </pre>
 */
final class TypeParser {
  private final TokenStream tokens;

  TypeParser(TokenStream tokens) {
    this.tokens = tokens;
  }

  TypeExpr type() {
    int start = tokens.start();
    TypeExpr type = applied();
    return tokens.accept("->") ? new TypeExpr.Arrow(type, type(), tokens.spanFrom(start)) : type;
  }

  TypeExpr applied() {
    int start = tokens.start();
    TypeExpr type = simple();
    while ((tokens.kind() == CodaToken.Kind.NAME && !AdviceParser.atCaseAdvice(tokens))
        || tokens.at("variation")
        || tokens.at("fact")) {
      type = new TypeExpr.Named(type, tokens.name(), tokens.spanFrom(start));
    }
    if (tokens.at("*")) {
      throw tokens.unexpected("the end of the type", "write a tuple's type as `(a, b)`");
    }
    return type;
  }

  private TypeExpr simple() {
    Span start = tokens.span();
    if (tokens.kind() == CodaToken.Kind.TYPE_VARIABLE) {
      return variable();
    }
    if (tokens.at("{")) {
      return record();
    }
    if (tokens.kind() == CodaToken.Kind.NAME
        || tokens.kind() == CodaToken.Kind.CONSTRUCTOR
        || tokens.at("fact")) {
      return new TypeExpr.Named(null, tokens.name(), start);
    }
    if (!tokens.accept("(")) {
      throw tokens.unexpected(
          "a type", "write a type such as `int`, `string list` or `(int, bool)`");
    }
    List<TypeExpr> items =
        tokens.nesting.inside(start, () -> tokens.commaSeparated(this::type, ")", start));
    return items.size() == 1
        ? items.get(0)
        : new TypeExpr.Tuple(items, tokens.spanFrom(start.start()));
  }

  TypeExpr.RecordOf record() {
    Span opening = tokens.span();
    tokens.expect("{", "write the fields in braces: `{room : string, celsius : float}`");
    List<TypeExpr.Field> fields = tokens.nesting.inside(opening, () -> tokens.fields(this::field));
    boolean open = tokens.accept("..");
    if (open && !tokens.at("}")) {
      throw tokens.unexpected("`}`", "`..` comes last, and has no name where a type is written");
    }
    tokens.expectClosing("}", opening);
    return new TypeExpr.RecordOf(fields, open, tokens.spanFrom(opening.start()));
  }

  private TypeExpr.Field field(Name label) {
    tokens.expect(":", "write `" + label + " : type`");
    return new TypeExpr.Field(label, type());
  }

  private TypeExpr.Variable variable() {
    Span span = tokens.span();
    String name =
        tokens.expect(CodaToken.Kind.TYPE_VARIABLE, "a type variable", "write one as `'a`");
    return new TypeExpr.Variable(name, span);
  }

  TopLevelItem.TypeDefinition definition() {
    Span opening = tokens.span();
    List<TypeExpr.Variable> parameters = List.of();
    if (tokens.accept("(")) {
      parameters = tokens.commaSeparated(this::variable, ")", opening);
    } else if (tokens.kind() == CodaToken.Kind.TYPE_VARIABLE) {
      parameters = List.of(variable());
    }
    Span span = tokens.span();
    String name =
        tokens.expect(CodaToken.Kind.NAME, "the type's name", "start it with a lower-case letter");
    tokens.expect("=", "define a type as `type shape = Dot | Circle of float`");
    tokens.accept("|");
    List<TopLevelItem.Variant> variants = new ArrayList<>();
    do {
      Span place = tokens.span();
      String constructor =
          tokens.expect(
              CodaToken.Kind.CONSTRUCTOR,
              "a constructor",
              tokens.at("{")
                  ? "a record needs no declaration; to name one, write `type point = Point of {x : int}`"
                  : "a type lists constructors, which start with a capital: `type id = Id of int`");
      variants.add(
          new TopLevelItem.Variant(constructor, tokens.accept("of") ? type() : null, place));
    } while (tokens.accept("|"));
    return new TopLevelItem.TypeDefinition(parameters, name, variants, span);
  }
}
