package coda.lang.types;

import coda.lang.effects.Effect;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lets a value of one type go where another is expected. The shapes are unified. The effects are
 * not: each becomes a lower bound of its counterpart, in the direction that values pass. So a place
 * has the effect of any one whole value that reaches it, and no value gains another's cases.
 */
public final class Flow {
  /** How an attempt ended. */
  public enum Result {
    FITS,
    DIFFERS,
    /** The type would have to contain itself. */
    CIRCULAR
  }

  private final TypeSize size = new TypeSize();
  private boolean circular;

  private Flow() {}

  public static Result of(Type actual, Type expected) {
    Flow flow = new Flow();
    if (flow.flow(actual, expected, Variance.OUT)) {
      return Result.FITS;
    }
    return flow.circular ? Result.CIRCULAR : Result.DIFFERS;
  }

  /** Returns a type as an application of a former, which a variable becomes; or else null. */
  public static Type.@Nullable Applied view(Type type, Former former) {
    Type resolved = type.resolved();
    if (resolved instanceof Type.Variable variable) {
      Type.Applied shape = Type.Applied.fresh(former, variable.level);
      variable.link = shape;
      return shape;
    }
    Type.Applied applied = (Type.Applied) resolved;
    return unify(applied.former(), former) ? applied : null;
  }

  private static boolean unify(Former a, Former b) {
    return (a instanceof Former.Scalar x && b instanceof Former.Scalar y)
        ? x.kind().unify(y.kind())
        : a.equals(b);
  }

  private boolean flow(Type from, Type to, Variance variance) {
    if (from.resolved() instanceof Type.Variable a && to.resolved() instanceof Type.Variable b) {
      if (a != b) {
        b.level = Math.min(a.level, b.level);
        a.link = b;
      }
      return true;
    }
    if (!shapeLike(from, to) || !shapeLike(to, from)) {
      return false;
    }
    Type.Applied actual = (Type.Applied) from.resolved();
    Type.Applied expected = (Type.Applied) to.resolved();
    size.count(actual);
    if (!unify(actual.former(), expected.former())) {
      return false;
    }
    for (int i = 0; i < actual.effects().size(); i++) {
      Variance direction = variance.then(actual.former().effectVariances().get(i));
      if (direction.goesOut()) {
        expected.effects().get(i).include(actual.effects().get(i));
      }
      if (direction.goesIn()) {
        actual.effects().get(i).include(expected.effects().get(i));
      }
    }
    List<Variance> inner = actual.former().argumentVariances();
    for (int i = 0; i < inner.size(); i++) {
      if (!flow(actual.argument(i), expected.argument(i), variance.then(inner.get(i)))) {
        return false;
      }
    }
    return true;
  }

  /** If a type is a variable, solves it as the shape of a model, with effects of its own. */
  private boolean shapeLike(Type type, Type model) {
    if (type.resolved() instanceof Type.Variable variable) {
      Type shape =
          new Rewrite(
                  (inner, variance) -> {
                    circular |= inner == variable;
                    inner.level = Math.min(inner.level, variable.level);
                    return inner;
                  },
                  (effect, variance) -> new Effect.Variable(variable.level))
              .apply(model);
      variable.link = circular ? null : shape;
    }
    return !circular;
  }
}
