package coda.lang.code;

import static java.util.Objects.requireNonNull;

import coda.context.Span;
import coda.lang.syntax.Name;
import coda.lang.syntax.Pattern;
import coda.lang.syntax.Statement;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * How labels become indexes, after Ohori's "A Compilation Method for ML-Style Polymorphic Record
 * Calculi". A definition that is polymorphic in a record's fields takes their indexes, and each use
 * of it passes them.
 *
 * @param fields by the place of the label
 * @param arguments by the place of a name that takes indexes, or of the event in an {@code emit}
 * @param abstractions by the identity of the statement
 */
public record RecordLayout(
    Map<Span, FieldIndex> fields,
    Map<Span, List<FieldIndex>> arguments,
    Map<Statement, Abstraction> abstractions) {
  /**
   * The indexes or the types that a statement takes, and the names that it defines.
   *
   * @param whenClosed the value of each index if no open record has any further field; empty for
   *     types
   */
  public record Abstraction(
      List<Pattern.Variable> indexes, List<Integer> whenClosed, List<Pattern.Variable> names) {}

  public FieldIndex indexOf(Name label) {
    return requireNonNull(fields.get(label.span()));
  }

  public List<FieldIndex> argumentsOf(Name use) {
    return arguments.getOrDefault(use.span(), List.of());
  }

  /** Tells whether code that was lowered for another layout is right for this one too. */
  public boolean agreesWith(RecordLayout other) {
    return agree(fields, other.fields) && agree(arguments, other.arguments);
  }

  static boolean agree(Map<Span, ?> these, Map<Span, ?> those) {
    return these.keySet().stream()
        .filter(those::containsKey)
        .allMatch(place -> Objects.equals(these.get(place), those.get(place)));
  }
}
