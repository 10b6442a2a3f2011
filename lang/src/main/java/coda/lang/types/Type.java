package coda.lang.types;

import coda.lang.effects.Effect;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A type: a variable, or a type constructor applied to types and effects.
 *
 * <p>A type may be cyclic. Each cycle passes through a record and through a solved variable.
 */
public sealed interface Type {
  /** Follows the links of solved variables: the find of union-find, with path compression. */
  default Type resolved() {
    Type end = this;
    while (end instanceof Variable variable && variable.link != null) {
      end = variable.link;
    }
    for (Type at = this; at instanceof Variable variable && variable.link != null; ) {
      at = variable.link;
      variable.link = end;
    }
    return end;
  }

  static Applied unit() {
    return tuple(List.of());
  }

  static Applied bool() {
    return DataType.BOOL.self();
  }

  static Applied tuple(List<Type> items) {
    return new Applied(new TypeConstructor.Tuple(items.size()), items, List.of());
  }

  static Applied scalar(ScalarType scalarType, Effect.Variable values) {
    return new Applied(new TypeConstructor.Scalar(scalarType), List.of(), List.of(values));
  }

  static Applied list(Type item) {
    return new Applied(DataType.LIST, List.of(item), List.of());
  }

  static Applied function(Type parameter, Type result, Effect.Variable history) {
    return new Applied(
        TypeConstructor.Builtin.FUNCTION, List.of(parameter, result), List.of(history));
  }

  /**
   * A unification variable. Its level is a depth of {@code let} nesting, and only a shallower
   * {@code let} may generalise it.
   */
  final class Variable implements Type {
    int level;
    @Nullable Type link;

    public Variable(int level) {
      this.level = level;
    }
  }

  /** A type constructor with its arguments. */
  record Applied(TypeConstructor constructor, List<Type> arguments, List<Effect.Variable> effects)
      implements Type {
    public Applied {
      if (constructor instanceof TypeConstructor.Fields fields) {
        arguments = Row.asArguments(fields.labels(), arguments);
      }
    }

    /** Returns a type constructor applied to new variables. */
    public static Applied fresh(TypeConstructor constructor, int level) {
      List<Type> arguments = new ArrayList<>();
      List<Effect.Variable> effects = new ArrayList<>();
      constructor.argumentVariances().forEach(variance -> arguments.add(new Variable(level)));
      constructor.effectVariances().forEach(variance -> effects.add(new Effect.Variable(level)));
      return new Applied(constructor, arguments, effects);
    }

    public Type argument(int index) {
      return arguments.get(index);
    }

    /**
     * Returns the history of a function, the cases of a variation, or the values of a fact or a
     * scalar.
     */
    public Effect.Variable effect() {
      return effects.get(0);
    }
  }
}
