package coda.lang.types;

import coda.lang.effects.Effect;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * A map over types: copies a type, and replaces each variable and each effect given the variance of
 * its position. A cycle is followed once for each variance, and stays a cycle in the copy.
 */
final class TypeRewriter {
  private final BiFunction<Type.Variable, Variance, Type> onVariable;
  private final BiFunction<Effect.Variable, Variance, Effect.Variable> onEffect;
  private final TypeSize size = new TypeSize();

  /**
   * The copies of the records that are being copied or lie on a cycle. Other records are not
   * shared, so that each occurrence gets its own effects.
   */
  private final Map<RecordPosition, Type.Variable> recordCopies = new LinkedHashMap<>(0);

  private int revisits;

  /** Null unless cycles are rolled up. */
  private @Nullable TypeComparison folding;

  /** The greatest level of the abstract types that have been copied. */
  int maxAbstractLevel;

  TypeRewriter(
      BiFunction<Type.Variable, Variance, Type> onVariable,
      BiFunction<Effect.Variable, Variance, Effect.Variable> onEffect) {
    this.onVariable = onVariable;
    this.onEffect = onEffect;
  }

  Type apply(Type type) {
    return apply(type, Variance.COVARIANT);
  }

  /**
   * Like {@link #apply}, but rolls unrolled cycles up again: records of the same shape on a cycle
   * become one, and share their effects. Otherwise each copy of a cyclic type would contain all
   * earlier copies.
   */
  Type applyFolding(Type type) {
    folding = new RecursiveTypes().reachesCycle(type) ? new TypeComparison() : null;
    return apply(type);
  }

  private Type apply(Type type, Variance variance) {
    if (!(type.resolved() instanceof Type.Applied applied)) {
      return onVariable.apply((Type.Variable) type.resolved(), variance);
    }
    return applied.constructor() instanceof TypeConstructor.Fields
        ? record(applied, variance)
        : copy(applied, variance);
  }

  private Type record(Type.Applied record, Variance variance) {
    RecordPosition position = positionOf(record, variance);
    Type.Variable placeholder = new Type.Variable(0);
    Type.Variable known = recordCopies.putIfAbsent(position, placeholder);
    if (known != null) {
      revisits++;
      return known;
    }
    int before = revisits;
    // A row can have the same shape as its own tail. Flatten it, so that the two are not folded.
    Type copy = copy(folding != null ? Row.of(record).type() : record, variance);
    placeholder.link = copy;
    if (revisits == before) {
      recordCopies.remove(position);
    }
    return copy;
  }

  private RecordPosition positionOf(Type record, Variance variance) {
    if (folding != null) {
      for (RecordPosition other : recordCopies.keySet()) {
        if (other.hasShapeOf(record, variance, folding)) {
          return other;
        }
      }
    }
    return new RecordPosition(record, record, variance);
  }

  private Type copy(Type.Applied applied, Variance variance) {
    size.count(applied);
    TypeConstructor constructor = applied.constructor();
    if (constructor instanceof TypeConstructor.Abstract abstractType) {
      maxAbstractLevel = Math.max(maxAbstractLevel, abstractType.level());
    }
    List<Type> arguments = new ArrayList<>(applied.arguments().size());
    for (Variance inner : constructor.argumentVariances()) {
      arguments.add(apply(applied.argument(arguments.size()), variance.compose(inner)));
    }
    List<Effect.Variable> effects = new ArrayList<>(applied.effects().size());
    for (Variance inner : constructor.effectVariances()) {
      effects.add(onEffect.apply(applied.effects().get(effects.size()), variance.compose(inner)));
    }
    return new Type.Applied(constructor, arguments, effects);
  }
}
