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

  /** The callbacks change no effect of this level or a shallower one. */
  private int fixedLevel = -1;

  /**
   * The deepest level in what has been copied of the current slots. A variable counts as infinitely
   * deep.
   */
  private int deepest;

  /**
   * What is known for good of some slots that hold no variable.
   *
   * @param level no effect in them is deeper, as levels only fall
   * @param nodes their {@link TypeSize}
   */
  record Extent(int level, int nodes) {}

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

  /**
   * Promises that the callbacks change only effects deeper than a level. Slots that have no such
   * effect, and no variable, are then shared with the copy, and are walked only once.
   */
  TypeRewriter deeperThan(int level) {
    fixedLevel = level;
    return this;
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
      deepest = Integer.MAX_VALUE;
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
      deepest = Integer.MAX_VALUE;
      return known;
    }
    int before = revisits;
    // A row can have the same shape as its own tail. Flatten it, so that the two are not folded.
    Type copy = copy(folding != null ? Row.of(record) : Row.unflattened(record), variance);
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

  private Type copy(Row row, Variance variance) {
    size.add(1);
    size.countIfVariable(row.rest());
    return new Row(new SlotTree(copy(row.slots().root, variance)), apply(row.rest(), variance))
        .type();
  }

  private SlotTree.@Nullable Node copy(SlotTree.@Nullable Node node, Variance variance) {
    if (node == null) {
      return null;
    }
    Extent known = node.extent;
    if (known != null && known.level <= fixedLevel) {
      size.add(known.nodes);
      deepest = Math.max(deepest, known.level);
      return node;
    }
    int outer = deepest;
    int nodesBefore = size.nodes();
    deepest = 0;
    size.countIfVariable(node.slot);
    SlotTree.Node copy =
        new SlotTree.Node(
            copy(node.left, variance),
            node.label,
            apply(node.slot, variance),
            copy(node.right, variance));
    if (deepest <= fixedLevel) {
      node.extent = new Extent(deepest, size.nodes() - nodesBefore);
      copy = node;
    }
    deepest = Math.max(outer, deepest);
    return copy;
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
      Effect.Variable effect = applied.effects().get(effects.size());
      deepest = Math.max(deepest, effect.level());
      effects.add(onEffect.apply(effect, variance.compose(inner)));
    }
    return new Type.Applied(constructor, arguments, effects);
  }
}
