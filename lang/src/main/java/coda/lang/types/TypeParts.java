package coda.lang.types;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** Searches the parts of a type, which may be cyclic. */
public final class TypeParts {
  private TypeParts() {}

  /**
   * Tells whether a type is code: a function, a variation, a fact, or a data type declared to hold
   * one.
   */
  public static boolean isCode(Type type) {
    return type.resolved() instanceof Type.Applied applied
        && !applied.effects().isEmpty()
        && !(applied.constructor() instanceof TypeConstructor.Scalar);
  }

  /**
   * Returns a type and all its parts, each once. The parts inside code are included only on
   * request.
   */
  public static List<Type> reachable(Type type, boolean includeCode) {
    Set<Type> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    List<Type> found = new ArrayList<>();
    Deque<Type> pending = new ArrayDeque<>(List.of(type));
    while (!pending.isEmpty()) {
      Type next = pending.pop().resolved();
      if (seen.add(next)) {
        found.add(next);
        if (next instanceof Type.Applied applied && (includeCode || !isCode(applied))) {
          pending.addAll(applied.arguments());
        }
      }
    }
    return found;
  }
}
