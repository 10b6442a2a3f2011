package coda.lang.syntax;

import coda.context.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A pattern. */
public sealed interface Pattern {
  Span span();

  /** {@code _}. */
  record Wildcard(Span span) implements Pattern {}

  /**
   * The binding occurrence of a variable. Its span makes it unique, so it is the variable's
   * identity.
   */
  record Variable(String name, Span span) implements Pattern {}

  /** A {@code Long}, {@code Double}, {@code String} or {@code Boolean}. */
  record Scalar(Object value, Span span) implements Pattern {}

  /** {@code (a, b)}, or with no items {@code ()}. */
  record Tuple(List<Pattern> items, Span span) implements Pattern {}

  /** {@code a :: b :: rest}, or with no rest {@code [a, b]}. */
  record ListOf(List<Pattern> items, @Nullable Pattern rest, Span span) implements Pattern {}

  /** {@code None} or {@code Some payload}. */
  record Construct(Name constructor, @Nullable Pattern payload, Span span) implements Pattern {}

  /** <code>{l = a, m}</code>, which takes any record that has those fields. */
  record RecordOf(List<Field> fields, Span span) implements Pattern {}

  /** {@code label = pattern}. */
  record Field(Name label, Pattern pattern) {}

  /** {@code (pattern : type)}. */
  record Annotated(Pattern pattern, TypeExpr type, Span span) implements Pattern {}
}
