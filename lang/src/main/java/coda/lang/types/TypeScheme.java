package coda.lang.types;

import coda.lang.effects.Effect;
import java.util.HashMap;
import java.util.Map;

/** A possibly polymorphic type, which each use of a name instantiates. */
public interface TypeScheme {
  /**
   * Returns an instance at a level, and records in a map the type chosen for each quantified
   * variable.
   */
  Type instantiate(int level, Map<Type.Variable, Type> substitution);

  default Type instantiate(int level) {
    return instantiate(level, new HashMap<>());
  }

  /**
   * Returns the scheme that quantifies nothing, so that all uses share one type and its effects.
   */
  static TypeScheme monomorphic(Type type) {
    return (level, substitution) -> type;
  }

  /**
   * Returns the scheme that quantifies every variable of a declared type, such as a constructor's.
   * The bounds of its effects are copied as they are, so they must mention no variable.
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
