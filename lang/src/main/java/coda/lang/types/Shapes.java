package coda.lang.types;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Compares types, less their effects, and changes nothing. A cycle is compared by going round once.
 */
public final class Shapes {
  private final Set<Place> assumed = new HashSet<>();
  private final TypeSize size = new TypeSize();

  /** What each variable of the general side stands for; null if each is only itself. */
  private final @Nullable Map<Type.Variable, Type> substitution;

  private Shapes(@Nullable Map<Type.Variable, Type> substitution) {
    this.substitution = substitution;
  }

  static boolean same(Type a, Type b) {
    return new Shapes(null).match(a, b);
  }

  /** Tells whether a record has each field of a general one, at an instance of its type there. */
  public static boolean specialises(Row special, Row general) {
    Shapes shapes = new Shapes(new HashMap<>());
    Map<String, Type> fields = special.fields();
    return general.fields().entrySet().stream()
        .allMatch(
            field ->
                fields.containsKey(field.getKey())
                    && shapes.match(fields.get(field.getKey()), field.getValue()));
  }

  private boolean match(Type special, Type general) {
    if (general.resolved() instanceof Type.Variable variable) {
      return substitution == null
          ? variable.equals(special.resolved())
          : same(special, substitution.computeIfAbsent(variable, v -> special));
    }
    Type.Applied wanted = (Type.Applied) general.resolved();
    if (!(special.resolved() instanceof Type.Applied found)) {
      return false;
    }
    size.count(found);
    if (Row.isRecord(found) && Row.isRecord(wanted)) {
      return !assumed.add(new Place(found, wanted, Variance.OUT))
          || match(Row.of(found), Row.of(wanted));
    }
    if (found.former() instanceof Former.Scalar a && wanted.former() instanceof Former.Scalar b) {
      return substitution == null
          ? a.kind().isSameAs(b.kind())
          : a.kind().preferred() == b.kind().preferred();
    }
    return found.former().equals(wanted.former())
        && IntStream.range(0, found.arguments().size())
            .allMatch(i -> match(found.argument(i), wanted.argument(i)));
  }

  private boolean match(Row special, Row general) {
    return match(special.rest(), general.rest())
        && Stream.concat(special.slots().keySet().stream(), general.slots().keySet().stream())
            .distinct()
            .allMatch(
                label ->
                    match(
                        special.slots().getOrDefault(label, Row.ABSENT),
                        general.slots().getOrDefault(label, Row.ABSENT)));
  }
}
