package coda.lang.syntax;

import coda.context.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A type as it is written. */
public sealed interface TypeExpr {
  Span span();

  /** {@code 'a}. */
  record Variable(String name, Span span) implements TypeExpr {}

  /** {@code int} or {@code argument list}. Several arguments are written as a tuple. */
  record Named(@Nullable TypeExpr argument, Name name, Span span) implements TypeExpr {}

  /** {@code (a, b)}. */
  record Tuple(List<TypeExpr> items, Span span) implements TypeExpr {}

  /** <code>{l : int}</code> or, if it is open, <code>{l : int, ..}</code>. */
  record RecordOf(List<Field> fields, boolean open, Span span) implements TypeExpr {}

  /** {@code label : type}. */
  record Field(Name label, TypeExpr type) {}

  /** {@code parameter -> result}. */
  record Arrow(TypeExpr parameter, TypeExpr result, Span span) implements TypeExpr {}
}
