package coda.lang.types;

import java.util.IdentityHashMap;

/**
 * Finds cycles in types by a memoised depth-first search. The answers are cached, so no variable
 * may be solved while an instance is in use.
 */
final class RecursiveTypes {
  /** A type on the search's stack is marked infinite, since meeting it again closes a cycle. */
  private final IdentityHashMap<Type, Boolean> infinite = new IdentityHashMap<>(4);

  boolean reachesCycle(Type type) {
    if (!(type.resolved() instanceof Type.Applied applied) || applied.arguments().isEmpty()) {
      return false;
    }
    Boolean known = infinite.putIfAbsent(applied, true);
    if (known != null) {
      return known;
    }
    for (Type argument : applied.arguments()) {
      if (reachesCycle(argument)) {
        return true;
      }
    }
    infinite.put(applied, false);
    return false;
  }
}
