package coda.lang.types;

import static java.util.Objects.requireNonNull;

import coda.lang.effects.Effect;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Solves the constraint that a value of one type is used where another type is expected.
 *
 * <p>The shapes of the two types, which are the types without their effects, are unified. Their
 * effects are related by subeffecting: each becomes a lower bound of its counterpart, in the
 * direction that the {@link Variance} gives. So {@code if c then f else g} has the effects of both
 * {@code f} and {@code g}, and neither function gains the effects of the other.
 *
 * <p>Types are equi-recursive through records. The occurs check stops at a record, and records are
 * unified coinductively.
 */
public final class Subtyping {
  private final TypeSize size = new TypeSize();

  /**
   * A pair of records that is assumed to unify, with the {@link #pointcutVariance} at that point.
   */
  private record Assumption(RecordPosition place, @Nullable Variance pointcutVariance) {}

  /**
   * The pairs of records met so far. Meeting one again succeeds, so unifying cyclic types
   * terminates.
   */
  private final Set<Assumption> assumptions = new HashSet<>(0);

  private TypeMismatch mismatch = TypeMismatch.Structural.DIFFERS;

  /**
   * The variance of the enclosing pointcut type, or null outside one. The side that receives the
   * pointcut may have {@code any} in place of a part.
   */
  private @Nullable Variance pointcutVariance;

  private Subtyping() {}

  /**
   * Constrains a value's type to fit an expected type. A failure does not undo the variables solved
   * so far.
   *
   * @return why the types do not fit, or empty if they do
   * @throws TypeSize.Exceeded if a type is too large
   */
  public static Optional<TypeMismatch> constrain(Type actual, Type expected) {
    Subtyping solver = new Subtyping();
    return solver.constrainTypes(actual, expected, Variance.COVARIANT)
        ? Optional.empty()
        : Optional.of(solver.mismatch);
  }

  /** Unifies two types without relating their effects, and tells whether that succeeded. */
  public static boolean unifyShapes(Type a, Type b) {
    return new Subtyping().constrainTypes(a, b, Variance.BIVARIANT);
  }

  /**
   * Returns a type as an application of a given constructor, or null if it has another. A variable
   * is solved as a fresh application.
   */
  public static Type.@Nullable Applied asApplication(Type type, TypeConstructor constructor) {
    Type resolved = type.resolved();
    if (resolved instanceof Type.Variable variable) {
      Type.Applied shape = Type.Applied.fresh(constructor, variable.level);
      variable.link = shape;
      return shape;
    }
    Type.Applied applied = (Type.Applied) resolved;
    return unifyConstructors(applied.constructor(), constructor) ? applied : null;
  }

  private static boolean unifyConstructors(TypeConstructor a, TypeConstructor b) {
    return (a instanceof TypeConstructor.Scalar x && b instanceof TypeConstructor.Scalar y)
        ? x.scalarType().unify(y.scalarType())
        : a.equals(b);
  }

  private boolean constrainTypes(Type from, Type to, Variance variance) {
    if (from.resolved() instanceof Type.Variable a && to.resolved() instanceof Type.Variable b) {
      if (a != b) {
        b.level = Math.min(a.level, b.level);
        a.link = b;
      }
      return true;
    }
    if (!bindToShape(from, to) || !bindToShape(to, from)) {
      return false;
    }
    Type.Applied actual = (Type.Applied) from.resolved();
    Type.Applied expected = (Type.Applied) to.resolved();
    size.count(actual);
    if ((pointcutVariance == Variance.COVARIANT
            && expected.constructor() == TypeConstructor.Opaque.ANY)
        || (pointcutVariance == Variance.CONTRAVARIANT
            && actual.constructor() == TypeConstructor.Opaque.ANY)) {
      return true;
    }
    if (Row.isRecord(actual) && Row.isRecord(expected)) {
      return !assumptions.add(
              new Assumption(new RecordPosition(actual, expected, variance), pointcutVariance))
          || constrainRows(Row.of(actual), Row.of(expected), variance);
    }
    if (!unifyConstructors(actual.constructor(), expected.constructor())) {
      return false;
    }
    if (actual.constructor() == TypeConstructor.Opaque.POINTCUT) {
      return constrainPointcuts(actual, expected, variance);
    }
    for (int i = 0; i < actual.effects().size(); i++) {
      Variance direction = variance.compose(actual.constructor().effectVariances().get(i));
      if (direction.isPositive()) {
        expected.effects().get(i).include(actual.effects().get(i));
      }
      if (direction.isNegative()) {
        actual.effects().get(i).include(expected.effects().get(i));
      }
    }
    List<Variance> inner = actual.constructor().argumentVariances();
    for (int i = 0; i < inner.size(); i++) {
      if (!constrainTypes(
          actual.argument(i), expected.argument(i), variance.compose(inner.get(i)))) {
        return false;
      }
    }
    return true;
  }

  /**
   * An {@code (int, any) pointcut} serves as an {@code (any, any) pointcut}, whose advice sees an
   * abstract type. A pointcut nested in its type must match exactly, because advice sees that one
   * as it is written and may return another in its place. No value is stored in a pointcut, so no
   * effect passes.
   */
  private boolean constrainPointcuts(
      Type.Applied actual, Type.Applied expected, Variance variance) {
    Variance outer = pointcutVariance;
    pointcutVariance = outer == null ? variance : Variance.INVARIANT;
    boolean fits =
        constrainTypes(actual.argument(0), expected.argument(0), Variance.BIVARIANT)
            && constrainTypes(actual.argument(1), expected.argument(1), Variance.BIVARIANT);
    pointcutVariance = outer;
    return fits;
  }

  private boolean constrainRows(Row from, Row to, Variance variance) {
    List<String> extra = from.fields().keySet().stream().filter(to::lacks).toList();
    List<String> missing = to.fields().keySet().stream().filter(from::lacks).toList();
    if (!extra.isEmpty() || !missing.isEmpty()) {
      mismatch =
          missing.isEmpty()
              ? new TypeMismatch.FieldPresence(
                  extra.get(0), variance == Variance.CONTRAVARIANT, onlyIn(to, from))
              : new TypeMismatch.FieldPresence(
                  missing.get(0), variance != Variance.CONTRAVARIANT, onlyIn(from, to));
      return false;
    }
    Row actual = from.withLabels(to.slots().keySet());
    Row expected = to.withLabels(from.slots().keySet());
    if (!constrainTypes(actual.rest(), expected.rest(), variance)) {
      return false;
    }
    for (Map.Entry<String, Type> slot : actual.slots().entrySet()) {
      Type counterpart = requireNonNull(expected.slots().get(slot.getKey()));
      if (!constrainTypes(slot.getValue(), counterpart, variance)) {
        blameField(slot.getKey(), Row.fieldIn(slot.getValue()), Row.fieldIn(counterpart));
        return false;
      }
    }
    return true;
  }

  private static List<String> onlyIn(Row row, Row other) {
    Set<String> shared = other.fields().keySet();
    return row.fields().keySet().stream().filter(label -> !shared.contains(label)).toList();
  }

  /** Blames a field for the mismatch, unless one nested in it has been blamed already. */
  private void blameField(String label, @Nullable Type actual, @Nullable Type expected) {
    if (mismatch == TypeMismatch.Structural.DIFFERS) {
      mismatch =
          actual == null || expected == null
              ? new TypeMismatch.FieldPresence(label, actual == null, List.of())
              : new TypeMismatch.FieldType(label, actual, expected);
    }
  }

  /**
   * If a type is a variable, solves it as a copy of a template with fresh effects. Fails on the
   * occurs check, or if an abstract type would escape its scope.
   */
  private boolean bindToShape(Type type, Type template) {
    if (!(type.resolved() instanceof Type.Variable variable)) {
      return true;
    }
    TypeRewriter copy =
        new TypeRewriter(
            (inner, variance) -> {
              inner.level = Math.min(inner.level, variable.level);
              return inner;
            },
            (effect, variance) -> new Effect.Variable(variable.level));
    Type shape = copy.applyFolding(template);
    if (copy.maxAbstractLevel > variable.level) {
      mismatch = TypeMismatch.Structural.ESCAPES;
      return false;
    }
    if (occursOutsideRecords(variable, shape)) {
      mismatch = TypeMismatch.Structural.CIRCULAR;
      return false;
    }
    variable.link = shape;
    return true;
  }

  private static boolean occursOutsideRecords(Type.Variable variable, Type type) {
    return type.resolved() instanceof Type.Applied applied
        ? !Row.isRecord(applied)
            && applied.arguments().stream().anyMatch(part -> occursOutsideRecords(variable, part))
        : variable.equals(type.resolved());
  }
}
