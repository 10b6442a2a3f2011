package coda.lang.types;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Compares types, less their effects, and changes nothing. A cycle is compared by going round once.
 */
public final class TypeComparison {
  /** The records that all comparisons of one instance may visit. */
  private static final int MAX_VISITS = 100 * TypeSize.LIMIT;

  /**
   * Leads from a record to another that has its shape, or is taken to while they are compared. This
   * follows Hopcroft and Karp's "A Linear Algorithm for Testing Equivalence of Finite Automata".
   */
  private final IdentityHashMap<Type, Type> merged = new IdentityHashMap<>(0);

  /** The records that the present comparison has merged. */
  private final List<Type> assumed = new ArrayList<>(0);

  private TypeSize size = new TypeSize();
  private int visits;

  /** What each variable of the general side stands for; null if each is only itself. */
  private final @Nullable Map<Type.Variable, Type> substitution;

  private TypeComparison(@Nullable Map<Type.Variable, Type> substitution) {
    this.substitution = substitution;
  }

  /** Makes one that remembers what it has found, so no variable may be solved while it is used. */
  TypeComparison() {
    this(null);
  }

  static boolean same(Type a, Type b) {
    return new TypeComparison().areSame(a, b);
  }

  boolean areSame(Type a, Type b) {
    size = new TypeSize();
    boolean same = match(a, b);
    if (!same) {
      assumed.forEach(merged::remove);
    }
    assumed.clear();
    return same;
  }

  /** Tells whether a record has each field of a general one, at an instance of its type there. */
  public static boolean specialises(Row special, Row general) {
    TypeComparison shapes = new TypeComparison(new HashMap<>());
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
      return !merge(found, wanted) || match(Row.of(found), Row.of(wanted));
    }
    if (found.constructor() instanceof TypeConstructor.Scalar a
        && wanted.constructor() instanceof TypeConstructor.Scalar b) {
      return substitution == null
          ? a.scalarType().isSameAs(b.scalarType())
          : a.scalarType().preferred() == b.scalarType().preferred();
    }
    return found.constructor().equals(wanted.constructor())
        && IntStream.range(0, found.arguments().size())
            .allMatch(i -> match(found.argument(i), wanted.argument(i)));
  }

  /** Takes two records to have one shape, and tells whether that is new. */
  @SuppressWarnings("ReferenceEquality")
  private boolean merge(Type a, Type b) {
    Type from = representative(a);
    Type to = representative(b);
    if (from != to) {
      merged.put(from, to);
      assumed.add(from);
    }
    return from != to;
  }

  private Type representative(Type record) {
    Type last = record;
    for (Type at = record; at != null; at = merged.get(at)) {
      last = at;
      if (++visits > MAX_VISITS) {
        throw new TypeSize.Exceeded();
      }
    }
    return last;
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
