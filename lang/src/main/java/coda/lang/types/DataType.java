package coda.lang.types;

import coda.lang.effects.Effect;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An algebraic data type.
 *
 * <p>In {@code type job = Job of (unit -> unit)}, the function's effect is not written. Each such
 * function, variation or fact gives the type a hidden effect parameter, which carries the effect
 * from where a value is built to where it is matched.
 */
public final class DataType implements TypeConstructor {
  public static final DataType BOOL = new DataType("bool", List.of(), List.of());
  public static final DataType LIST =
      new DataType("list", List.of(new Type.Variable(0)), List.of());

  static {
    LIST.argumentVariances.set(0, Variance.COVARIANT);
  }

  /** One constructor. Its payload is written in the type's own parameters. */
  public record Constructor(DataType owner, String name, int tag, @Nullable Type payload) {}

  private final String name;
  private final Type.Applied self;
  private final List<Constructor> constructors = new ArrayList<>();
  private final List<Variance> argumentVariances;
  private final List<Variance> effectVariances = new ArrayList<>();

  /**
   * Makes a type with no constructors yet. The effect parameters may grow until {@link
   * #inferVariances}.
   */
  public DataType(String name, List<Type> parameters, List<Effect.Variable> effectParameters) {
    this.name = name;
    this.self = new Type.Applied(this, parameters, effectParameters);
    this.argumentVariances =
        new ArrayList<>(Collections.nCopies(parameters.size(), Variance.BIVARIANT));
  }

  public String name() {
    return name;
  }

  /** Returns this type applied to its own parameters. */
  public Type.Applied self() {
    return self;
  }

  public List<Constructor> constructors() {
    return constructors;
  }

  public Constructor addConstructor(String constructor, @Nullable Type payload) {
    constructors.add(new Constructor(this, constructor, constructors.size(), payload));
    return constructors.get(constructors.size() - 1);
  }

  @Override
  public List<Variance> argumentVariances() {
    return argumentVariances;
  }

  @Override
  public List<Variance> effectVariances() {
    return effectVariances;
  }

  /**
   * Infers the variances of mutually recursive types, as a least fixed point. Call it once, after
   * the last constructor is added.
   */
  public static void inferVariances(List<DataType> group) {
    group.forEach(
        t ->
            t.effectVariances.addAll(
                Collections.nCopies(t.self.effects().size(), Variance.BIVARIANT)));
    for (boolean changed = true; changed; ) {
      changed = false;
      for (DataType type : group) {
        changed |= type.updateVariances();
      }
    }
  }

  private boolean updateVariances() {
    IdentityHashMap<Object, Variance> occurrences = new IdentityHashMap<>();
    for (Constructor constructor : constructors) {
      if (constructor.payload != null) {
        new TypeRewriter(
                (variable, variance) -> {
                  occurrences.merge(variable, variance, Variance::join);
                  return variable;
                },
                (effect, variance) -> {
                  occurrences.merge(effect, variance, Variance::join);
                  return effect;
                })
            .apply(constructor.payload);
      }
    }
    boolean changed = update(argumentVariances, self.arguments(), occurrences);
    return update(effectVariances, self.effects(), occurrences) || changed;
  }

  private static boolean update(
      List<Variance> known, List<?> parameters, IdentityHashMap<Object, Variance> occurrences) {
    boolean changed = false;
    for (int i = 0; i < known.size(); i++) {
      Variance variance = occurrences.getOrDefault(parameters.get(i), Variance.BIVARIANT);
      changed |= known.set(i, variance) != variance;
    }
    return changed;
  }
}
