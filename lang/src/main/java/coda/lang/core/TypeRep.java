package coda.lang.core;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A type as a run-time value, for {@code typecase} and advice to test. In an expression, its
 * variables stand for types that enclosing code was passed. In a pattern, they are bound by the
 * match.
 */
public sealed interface TypeRep {
  /** A type that only a variable matches. As a slot or the rest of a row, it has no fields. */
  enum Opaque implements TypeRep {
    INSTANCE
  }

  /** A type constructor, by a name that no other has, with its arguments. */
  record Applied(String constructor, List<TypeRep> arguments) implements TypeRep {}

  /** A record type: a slot for each of some labels, and the rest of the row. */
  record Row(Map<String, TypeRep> slots, TypeRep rest) implements TypeRep {
    private Map<String, TypeRep> fields() {
      Map<String, TypeRep> fields = rest instanceof Row more ? more.fields() : new HashMap<>();
      slots.forEach(
          (label, slot) -> {
            if (slot instanceof Present present) {
              fields.put(label, present.type);
            }
          });
      return fields;
    }
  }

  /** A slot whose record has the field. */
  record Present(TypeRep type) implements TypeRep {}

  /** A type that is known only when the code runs. */
  record Variable(Binder binder) implements TypeRep {}

  /** Returns the binder of each occurrence of a variable. */
  default Stream<Binder> variables() {
    if (this instanceof Row row) {
      return Stream.concat(row.slots.values().stream(), Stream.of(row.rest))
          .flatMap(TypeRep::variables);
    } else if (this instanceof Applied applied) {
      return applied.arguments.stream().flatMap(TypeRep::variables);
    } else if (this instanceof Present present) {
      return present.type.variables();
    }
    return this instanceof Variable variable ? Stream.of(variable.binder) : Stream.of();
  }

  /** Returns this type with each variable replaced by its value. */
  default TypeRep substitute(Function<Binder, TypeRep> values) {
    if (this instanceof Row row) {
      Map<String, TypeRep> slots = new HashMap<>(row.slots);
      slots.replaceAll((label, slot) -> slot.substitute(values));
      return new Row(slots, row.rest.substitute(values));
    } else if (this instanceof Applied applied) {
      return new Applied(
          applied.constructor,
          applied.arguments.stream().map(part -> part.substitute(values)).toList());
    } else if (this instanceof Present present) {
      return new Present(present.type.substitute(values));
    }
    return this instanceof Variable variable ? values.apply(variable.binder) : this;
  }

  /**
   * Matches a type against this one as a pattern. A record matches if it has exactly the pattern's
   * fields.
   *
   * @param bind is given each variable of the pattern that the match reaches, with its type
   */
  default boolean matches(TypeRep actual, BiConsumer<Binder, TypeRep> bind) {
    if (this instanceof Variable variable) {
      bind.accept(variable.binder, actual);
      return true;
    } else if (this instanceof Row wanted && actual instanceof Row found) {
      Map<String, TypeRep> patterns = wanted.fields();
      Map<String, TypeRep> fields = found.fields();
      return patterns.keySet().equals(fields.keySet())
          && patterns.entrySet().stream()
              .allMatch(
                  each -> each.getValue().matches(requireNonNull(fields.get(each.getKey())), bind));
    }
    return this instanceof Applied wanted
        && actual instanceof Applied found
        && wanted.constructor.equals(found.constructor)
        && IntStream.range(0, wanted.arguments.size())
            .allMatch(i -> wanted.arguments.get(i).matches(found.arguments.get(i), bind));
  }
}
