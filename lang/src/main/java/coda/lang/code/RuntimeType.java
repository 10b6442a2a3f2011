package coda.lang.code;

import static java.util.Objects.requireNonNull;

import coda.lang.syntax.Pattern;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A type as a run can test it. One that the code passes may have variables, which stand for what
 * enclosing code was passed. One that a test is for has variables that it binds.
 */
public sealed interface RuntimeType {
  /** A type that no value has. As a slot or a rest, it has no fields. */
  enum Unknown implements RuntimeType {
    OPAQUE
  }

  /** The former of a slot that has its field. */
  String PRESENT = "present";

  /** A former, by a name that no other has, with its arguments. */
  record Applied(String former, List<RuntimeType> parts) implements RuntimeType {}

  /** A record. */
  record Fields(Map<String, RuntimeType> slots, RuntimeType rest) implements RuntimeType {
    Map<String, RuntimeType> present() {
      Map<String, RuntimeType> fields =
          rest instanceof Fields more ? more.present() : new HashMap<>();
      slots.forEach(
          (label, slot) -> {
            if (slot instanceof Applied applied && applied.former.equals(PRESENT)) {
              fields.put(label, applied.parts.get(0));
            }
          });
      return fields;
    }
  }

  /** A type that is known only when the code runs. */
  record Variable(Pattern.Variable binder) implements RuntimeType {}

  default Stream<Pattern.Variable> variables() {
    if (this instanceof Fields record) {
      return Stream.concat(record.slots.values().stream(), Stream.of(record.rest))
          .flatMap(RuntimeType::variables);
    }
    if (this instanceof Applied applied) {
      return applied.parts.stream().flatMap(RuntimeType::variables);
    }
    return this instanceof Variable variable ? Stream.of(variable.binder) : Stream.of();
  }

  /** Returns this with each variable replaced. */
  default RuntimeType with(Function<Pattern.Variable, RuntimeType> values) {
    if (this instanceof Fields record) {
      Map<String, RuntimeType> slots = new HashMap<>(record.slots);
      slots.replaceAll((label, slot) -> slot.with(values));
      return new Fields(slots, record.rest.with(values));
    }
    return this instanceof Applied applied
        ? new Applied(
            applied.former, applied.parts.stream().map(part -> part.with(values)).toList())
        : this instanceof Variable variable ? values.apply(variable.binder) : this;
  }

  /**
   * Tells whether a type passes this test, and gives each variable of the test what it stands for
   * there.
   */
  default boolean matches(RuntimeType actual, BiConsumer<Pattern.Variable, RuntimeType> bind) {
    if (this instanceof Variable variable) {
      bind.accept(variable.binder, actual);
      return true;
    } else if (this instanceof Fields wanted && actual instanceof Fields found) {
      Map<String, RuntimeType> tests = wanted.present();
      Map<String, RuntimeType> fields = found.present();
      return tests.keySet().equals(fields.keySet())
          && tests.entrySet().stream()
              .allMatch(
                  test -> test.getValue().matches(requireNonNull(fields.get(test.getKey())), bind));
    }
    return this instanceof Applied wanted
        && actual instanceof Applied found
        && wanted.former.equals(found.former)
        && IntStream.range(0, wanted.parts.size())
            .allMatch(i -> wanted.parts.get(i).matches(found.parts.get(i), bind));
  }

  /** Tells whether a type may pass this test, for some values of its variables. */
  default boolean mayMatch(RuntimeType actual) {
    if (this instanceof Variable
        || actual instanceof Variable
        || (this instanceof Fields && actual instanceof Fields)) {
      return true;
    }
    return this instanceof Applied wanted
        && actual instanceof Applied found
        && wanted.former.equals(found.former)
        && IntStream.range(0, wanted.parts.size())
            .allMatch(i -> wanted.parts.get(i).mayMatch(found.parts.get(i)));
  }
}
