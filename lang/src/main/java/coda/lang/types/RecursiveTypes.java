package coda.lang.types;

import java.util.IdentityHashMap;

/** Tells which types are infinite trees. No variable may be solved while it is used. */
final class RecursiveTypes {
  /** A type that is being searched counts as infinite, since to meet it again closes a cycle. */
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
