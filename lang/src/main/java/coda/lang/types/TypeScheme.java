package coda.lang.types;

import coda.lang.effects.Effect;
import java.util.HashMap;
import java.util.Map;

/** The type of a name, which each use of the name instantiates. */
public interface TypeScheme {
  /** Returns an instance, and puts in a map what it has for each generalised variable. */
  Type instantiate(int level, Map<Type.Variable, Type> substitution);

  default Type instantiate(int level) {
    return instantiate(level, new HashMap<>());
  }

  /** Returns the scheme of a name that has one type and one effect. */
  static TypeScheme monomorphic(Type type) {
    return (level, substitution) -> type;
  }

  /**
   * Returns the scheme of a declared type, such as a constructor's. Each use gets a copy of all its
   * variables, with their bounds, which mention no variable.
   */
  static TypeScheme declared(Type type) {
    return (level, types) -> {
      Map<Effect.Variable, Effect.Variable> effects = new HashMap<>();
      return new TypeRewriter(
              (variable, variance) ->
                  types.computeIfAbsent(variable, v -> new Type.Variable(level)),
              (effect, variance) -> effects.computeIfAbsent(effect, e -> e.copy(level)))
          .apply(type);
    };
  }
}
