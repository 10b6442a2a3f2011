package coda.analysis.specialise;

import coda.analysis.values.Compound;
import coda.analysis.values.MergePoint;
import coda.analysis.values.Value;
import coda.support.GraphAlgorithms;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides how far one recursion is unrolled. It starts at an outermost call, its head.
 *
 * <p>A walk over a known list makes about as many different calls as the list has items, and is
 * unrolled whole. A recursion that makes far more calls than the size of its arguments explains is
 * generalised: each argument that is not a part of the head's is merged.
 */
final class Recursion {
  /**
   * One function heads at most this many recursions at a time, as nested uses of {@code List.iter}
   * do.
   */
  private static final int MAX_NESTING = 8;

  private static final int CALLS_PER_PART = 8;

  /** An int up to this counts as a list of that length, as it may be one that is counted down. */
  private static final int MAX_COUNT = 2048;

  /**
   * Recursions that are alike enough to share their merged values.
   *
   * @param codeHash of the functions that are passed, which keeps the users of {@code List.map}
   *     apart
   */
  record Kind(CodeUnit code, int codeHash, long size) {}

  final Kind kind;
  private final Procedures.Call head;
  private final Knowledge known;
  private long calls;
  private @Nullable Set<Value> parts;

  Recursion(Procedures.Call head, Knowledge known) {
    this.head = head;
    this.known = known;
    this.kind =
        new Kind(
            head.code(), codeHash(head), head.values().stream().mapToLong(Recursion::sizeOf).sum());
  }

  private static int codeHash(Procedures.Call call) {
    return call.values().stream()
        .mapToInt(value -> value instanceof Compound compound ? compound.codeHash : 0)
        .sum();
  }

  private static long sizeOf(Value value) {
    if (value instanceof Value.Known known && known.value() instanceof Long count) {
      return count >= -MAX_COUNT && count <= MAX_COUNT ? Math.abs(count) : 1;
    }
    return value instanceof Compound compound ? compound.size : 1;
  }

  /** Returns the recursion that a call belongs to, among those of its code, innermost first. */
  static Optional<Recursion> continuedBy(Procedures.Call call, Deque<Recursion> active) {
    int codeHash = codeHash(call);
    return active.stream()
        .filter(recursion -> recursion.kind.codeHash == codeHash || active.size() >= MAX_NESTING)
        .findFirst();
  }

  /** Counts a call that has not been seen before. Returns it, or a more general one. */
  Procedures.Call generalise(Procedures.Call call) {
    if (++calls > known.limits.unrolling() + CALLS_PER_PART * kind.size
        && known.unbounded.add(kind)) {
      known.rounds.needAnother();
    }
    if (!known.unbounded.contains(kind)) {
      return call;
    }
    List<Value> values = new ArrayList<>();
    for (Value value : call.values()) {
      values.add(
          parts().contains(value)
              ? value
              : known.mergePoint(kind, values.size()).addCounter(value));
    }
    MergePoint point = known.mergePoint(kind, Environment.Dynamic.class);
    List<Compound> dlets =
        call.dynamic().dlets().stream()
            .map(dlet -> parts().contains(dlet) ? dlet : point.flattened(dlet))
            .distinct()
            .toList();
    return new Procedures.Call(call.code(), values, call.dynamic().withDlets(dlets), call.wanted());
  }

  private Set<Value> parts() {
    if (parts == null) {
      List<Value> roots =
          Stream.<Value>concat(head.values().stream(), head.dynamic().dlets().stream()).toList();
      parts =
          GraphAlgorithms.reachable(
              roots,
              (Value value) -> value instanceof Compound compound ? compound.parts : List.of());
    }
    return parts;
  }
}
