package coda.lang.code;

import coda.lang.syntax.Pattern;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A type that a run will test or pass, as inference finds it. It is elaborated to a {@link
 * coda.lang.core.TypeRep}. The variables of a type that is passed stand for what enclosing code was
 * passed; those of a test are bound by the test.
 */
public sealed interface RuntimeType {
  /** A type that no value has. As a slot or a rest, it has no fields. */
  enum Unknown implements RuntimeType {
    OPAQUE
  }

  /** The type constructor of a slot that has its field. */
  String PRESENT = "present";

  /** A type constructor, by a name that no other has, with its arguments. */
  record Applied(String constructor, List<RuntimeType> arguments) implements RuntimeType {
    public boolean isPresentSlot() {
      return constructor.equals(PRESENT);
    }
  }

  /** A record. */
  record Fields(Map<String, RuntimeType> slots, RuntimeType rest) implements RuntimeType {}

  /** A type that is known only when the code runs. */
  record Variable(Pattern.Variable binder) implements RuntimeType {}

  default Stream<Pattern.Variable> variables() {
    if (this instanceof Fields record) {
      return Stream.concat(record.slots.values().stream(), Stream.of(record.rest))
          .flatMap(RuntimeType::variables);
    }
    if (this instanceof Applied applied) {
      return applied.arguments.stream().flatMap(RuntimeType::variables);
    }
    return this instanceof Variable variable ? Stream.of(variable.binder) : Stream.of();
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
        && wanted.constructor.equals(found.constructor)
        && IntStream.range(0, wanted.arguments.size())
            .allMatch(i -> wanted.arguments.get(i).mayMatch(found.arguments.get(i)));
  }
}
