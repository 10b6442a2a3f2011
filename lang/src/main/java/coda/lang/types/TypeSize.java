package coda.lang.types;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.support.Prose;
import java.util.function.Supplier;

/** Counts the nodes that one operation visits, because a short program can have a huge type. */
public final class TypeSize {
  public static final int LIMIT = 100_000;

  /** Thrown when a type has more nodes than the limit. */
  public static final class Exceeded extends RuntimeException {}

  private int nodes;

  /** Does some work on types, and blames a place if one of them is too large. */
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

  /** Counts a node with its effects, and with those of its arguments that are variables. */
  public void count(Type.Applied type) {
    nodes += 1 + type.effects().size();
    for (Type argument : type.arguments()) {
      nodes += argument.resolved() instanceof Type.Variable ? 1 : 0;
    }
    if (nodes > LIMIT) {
      throw new Exceeded();
    }
  }
}
