package coda.lang.types;

/** Counts the nodes that one operation visits, because a short program can have a huge type. */
public final class TypeSize {
  public static final int LIMIT = 100_000;

  /** Thrown when a type has more nodes than the limit. */
  public static final class Exceeded extends RuntimeException {}

  private int nodes;

  public void count(Type.Applied type) {
    nodes += 1 + type.effects().size();
    if (nodes > LIMIT) {
      throw new Exceeded();
    }
  }
}
