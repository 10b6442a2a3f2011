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
 * Views: the types at which one piece of advice sees the arguments or results of several functions.
 *
 * <p>Advice on functions that take {@code (int, string)} and {@code (int, bool)} sees {@code (int,
 * 'unknown)}. That is their least general generalisation, found by anti-unification (Plotkin, "A
 * Note on Inductive Generalization").
 *
 * <p>A view is finite, its records are closed, and each {@link TypeConstructor.Abstract} occurs in
 * it once. So advice can return a value of an abstract type only in the position that the value
 * came from.
 */
public final class AdviceViews {
  private AdviceViews() {}

  /**
   * Returns the most specific view that generalises each of some types.
   *
   * @param types one or more types
   * @param exposesCode whether functions, variations and facts stay in the view, or become abstract
   * @param freshAbstractType makes the type for each position where the types differ
   */
  public static Type antiUnify(
      List<Type> types, boolean exposesCode, Supplier<Type> freshAbstractType) {
    return antiUnify(
        types,
        exposesCode,
        freshAbstractType,
        Collections.newSetFromMap(new IdentityHashMap<>()),
        new TypeSize());
  }

  private static Type antiUnify(
      List<Type> types,
      boolean exposesCode,
      Supplier<Type> freshAbstractType,
      Set<Type> enclosing,
      TypeSize size) {
    if (!(types.get(0).resolved() instanceof Type.Applied first)
        || first.constructor() instanceof TypeConstructor.Abstract
        || first.constructor() == TypeConstructor.Opaque.ANY
        || (!exposesCode && TypeParts.isCode(first))
        || !types.stream().allMatch(type -> sameHead(first, type))
        || (Row.isRecord(first) && !enclosing.add(first))) {
      return freshAbstractType.get();
    }
    size.count(first);
    List<Type> parts = new ArrayList<>();
    for (int i = 0; i < partsOf(first).size(); i++) {
      int index = i;
      // A pointcut stores no value of its argument types, so they need no abstraction.
      parts.add(
          first.constructor() == TypeConstructor.Opaque.POINTCUT
              ? partsOf(first).get(i)
              : antiUnify(
                  types.stream().map(type -> partsOf(type).get(index)).toList(),
                  exposesCode,
                  freshAbstractType,
                  enclosing,
                  size));
    }
    enclosing.remove(first);
    return withParts(first, parts, constructor -> new Effect.Variable(0));
  }

  /**
   * Tells whether two types have the same constructor. Records must be closed and have the same
   * labels.
   */
  private static boolean sameHead(Type.Applied view, Type type) {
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

  private static Type withParts(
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

  /**
   * Copies a view, and asks a function for each new effect variable, given its type constructor.
   */
  public static Type withEffects(Type view, Function<TypeConstructor, Effect.Variable> effects) {
    return view.resolved() instanceof Type.Applied applied
        ? withParts(
            applied,
            partsOf(applied).stream().map(part -> withEffects(part, effects)).toList(),
            effects)
        : view;
  }

  /**
   * Tells whether a type is an instance of a view. As a side effect, a number that could still be
   * an int or a float is unified with the view's.
   */
  public static boolean generalises(Type view, Type type) {
    if (!(view.resolved() instanceof Type.Applied applied)
        || applied.constructor() instanceof TypeConstructor.Abstract) {
      return true;
    }
    if (applied.constructor() instanceof TypeConstructor.Scalar
        && type.resolved() instanceof Type.Applied) {
      return Subtyping.unifyShapes(applied, type);
    }

    return sameHead(applied, type)
        && IntStream.range(0, partsOf(applied).size())
            .allMatch(i -> generalises(partsOf(applied).get(i), partsOf(type).get(i)));
  }

  /** Lets the effects of a function's argument or result flow to the view that advice receives. */
  public static void flowToAdvice(Type functionSide, Type view) {
    connect(functionSide, view, Variance.COVARIANT);
  }

  /** Lets the effects of the view that advice returns flow to a function's argument or result. */
  public static void flowFromAdvice(Type functionSide, Type view) {
    connect(functionSide, view, Variance.CONTRAVARIANT);
  }

  /**
   * Relates the effects of a type and its view. Advice sees each scalar as computed, which lets the
   * function stay polymorphic in its constants.
   */
  private static void connect(Type functionSide, Type view, Variance variance) {
    if (!(view.resolved() instanceof Type.Applied viewType
            && functionSide.resolved() instanceof Type.Applied functionType)
        || viewType.constructor() instanceof TypeConstructor.Abstract
        || viewType.constructor() == TypeConstructor.Opaque.POINTCUT) {
      return;
    }
    for (int i = 0; i < viewType.effects().size(); i++) {
      Variance direction = variance.compose(viewType.constructor().effectVariances().get(i));
      if (direction.isPositive()) {
        viewType
            .effects()
            .get(i)
            .include(
                viewType.constructor() instanceof TypeConstructor.Scalar
                    ? Effect.COMPUTED
                    : functionType.effects().get(i));
      }
      if (direction.isNegative()) {
        functionType.effects().get(i).include(viewType.effects().get(i));
      }
    }
    List<Type> parts = partsOf(viewType);
    for (int i = 0; i < parts.size(); i++) {
      connect(
          partsOf(functionType).get(i),
          parts.get(i),
          Row.isRecord(viewType)
              ? variance
              : variance.compose(viewType.constructor().argumentVariances().get(i)));
    }
  }
}
