package coda.lang.types;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.support.Prose;
import java.util.function.Supplier;

/**
 * Limits the nodes that one operation on types visits, because a type can be exponentially larger
 * than its program.
 */
public final class TypeSize {
  public static final int LIMIT = 100_000;

  /** Thrown when a type has more nodes than the limit. */
  public static final class Exceeded extends RuntimeException {}

  private int nodes;

  /**
   * Runs some work on types.
   *
   * @throws DiagnosticException at the span, if a type exceeds {@link #LIMIT}
   */
  public static <T> T guard(Span span, Supplier<T> work) {
    try {
      return work.get();
    } catch (Exceeded e) {
      throw new DiagnosticException(
          Diagnostic.error(
              "too-large",
              span,
              "a type here is larger than the limit of " + Prose.count(LIMIT, "part"),
              "keep large or deeply nested data in a list or a data type"));
    }
  }

  /**
   * Counts a node, its effects, and those of its arguments that are variables.
   *
   * @throws Exceeded if the total passes {@link #LIMIT}
   */
  public void count(Type.Applied type) {
    add(1 + type.effects().size());
    type.arguments().forEach(this::countIfVariable);
  }

  void countIfVariable(Type type) {
    add(type.resolved() instanceof Type.Variable ? 1 : 0);
  }

  void add(int more) {
    nodes += more;
    if (nodes > LIMIT) {
      throw new Exceeded();
    }
  }

  int nodes() {
    return nodes;
  }
}
