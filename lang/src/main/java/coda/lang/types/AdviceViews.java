package coda.lang.types;

import coda.lang.effects.Effect;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The types at which advice sees the values of several functions. A view is finite, its records are
 * closed, and each {@link TypeConstructor.Abstract} stands in it once. So what advice cannot name,
 * it can only put back where it was.
 */
public final class AdviceViews {
  private AdviceViews() {}

  /**
   * Returns the most special view that each of some types is an instance of, with a hole where they
   * differ.
   */
  public static Type common(List<Type> types, boolean showsCode, Supplier<Type> hole) {
    return common(
        types, showsCode, hole, Collections.newSetFromMap(new IdentityHashMap<>()), new TypeSize());
  }

  private static Type common(
      List<Type> types, boolean showsCode, Supplier<Type> hole, Set<Type> seen, TypeSize size) {
    if (!(types.get(0).resolved() instanceof Type.Applied first)
        || first.constructor() instanceof TypeConstructor.Abstract
        || first.constructor() == TypeConstructor.Opaque.ANY
        || (!showsCode && TypeParts.isCode(first))
        || !types.stream().allMatch(type -> agree(first, type))
        || (Row.isRecord(first) && !seen.add(first))) {
      return hole.get();
    }
    size.count(first);
    List<Type> parts = new ArrayList<>();
    for (int i = 0; i < partsOf(first).size(); i++) {
      int index = i;
      // What a pointcut is for is no value, so there is nothing in it to hide.
      parts.add(
          first.constructor() == TypeConstructor.Opaque.POINTCUT
              ? partsOf(first).get(i)
              : common(
                  types.stream().map(type -> partsOf(type).get(index)).toList(),
                  showsCode,
                  hole,
                  seen,
                  size));
    }
    seen.remove(first);
    return rebuilt(first, parts, constructor -> new Effect.Variable(0));
  }

  /**
   * Tells whether two types have one type constructor, and if they are records, the same closed
   * fields.
   */
  private static boolean agree(Type.Applied view, Type type) {
    if (!(type.resolved() instanceof Type.Applied other)) {
      return false;
    } else if (Row.isRecord(view) && Row.isRecord(other)) {
      return Row.of(view).isClosed()
          && Row.of(other).isClosed()
          && Row.of(view).fields().keySet().equals(Row.of(other).fields().keySet());
    } else if (view.constructor() == TypeConstructor.Opaque.POINTCUT) {
      return TypeComparison.same(view, other)
          && TypeParts.reachable(view, true).stream().noneMatch(Type.Variable.class::isInstance);
    }
    return (view.constructor() instanceof TypeConstructor.Scalar a
            && other.constructor() instanceof TypeConstructor.Scalar b)
        ? a.scalarType().isSameAs(b.scalarType())
        : view.constructor().equals(other.constructor());
  }

  private static List<Type> partsOf(Type type) {
    return Row.isRecord(type)
        ? List.copyOf(Row.of(type).fields().values())
        : ((Type.Applied) type.resolved()).arguments();
  }

  private static Type rebuilt(
      Type.Applied model, List<Type> parts, Function<TypeConstructor, Effect.Variable> effects) {
    if (!Row.isRecord(model)) {
      return new Type.Applied(
          model.constructor(),
          parts,
          model.effects().stream().map(old -> effects.apply(model.constructor())).toList());
    }
    Map<String, Type> fields = new HashMap<>();
    Row.of(model).fields().keySet().forEach(label -> fields.put(label, parts.get(fields.size())));
    return Row.record(fields, Row.ABSENT);
  }

  /** Returns a view with other effects, each given for its type constructor. */
  public static Type copy(Type view, Function<TypeConstructor, Effect.Variable> effects) {
    return view.resolved() instanceof Type.Applied applied
        ? rebuilt(
            applied, partsOf(applied).stream().map(part -> copy(part, effects)).toList(), effects)
        : view;
  }

  /**
   * Tells whether a type is an instance of a view. A number that could still be of either kind is
   * made to fit.
   */
  public static boolean covers(Type view, Type type) {
    if (!(view.resolved() instanceof Type.Applied applied)
        || applied.constructor() instanceof TypeConstructor.Abstract) {
      return true;
    }
    if (applied.constructor() instanceof TypeConstructor.Scalar
        && type.resolved() instanceof Type.Applied) {
      return Subtyping.alike(applied, type);
    }

    return agree(applied, type)
        && IntStream.range(0, partsOf(applied).size())
            .allMatch(i -> covers(partsOf(applied).get(i), partsOf(type).get(i)));
  }

  /** Lets the values at a place of a function go to advice that sees them at a view. */
  public static void show(Type place, Type view) {
    connect(place, view, Variance.OUT);
  }

  /** Lets what advice returns at a view go to a place of a function. */
  public static void feed(Type place, Type view) {
    connect(place, view, Variance.IN);
  }

  /** A function stays polymorphic in its constants, so advice takes those for computed. */
  private static void connect(Type place, Type view, Variance variance) {
    if (!(view.resolved() instanceof Type.Applied seen
            && place.resolved() instanceof Type.Applied own)
        || seen.constructor() instanceof TypeConstructor.Abstract
        || seen.constructor() == TypeConstructor.Opaque.POINTCUT) {
      return;
    }
    for (int i = 0; i < seen.effects().size(); i++) {
      Variance direction = variance.then(seen.constructor().effectVariances().get(i));
      if (direction.goesOut()) {
        seen.effects()
            .get(i)
            .include(
                seen.constructor() instanceof TypeConstructor.Scalar
                    ? Effect.COMPUTED
                    : own.effects().get(i));
      }
      if (direction.goesIn()) {
        own.effects().get(i).include(seen.effects().get(i));
      }
    }
    List<Type> parts = partsOf(seen);
    for (int i = 0; i < parts.size(); i++) {
      connect(
          partsOf(own).get(i),
          parts.get(i),
          Row.isRecord(seen)
              ? variance
              : variance.then(seen.constructor().argumentVariances().get(i)));
    }
  }
}
