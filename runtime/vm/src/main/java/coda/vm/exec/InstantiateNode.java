package coda.vm.exec;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A use of a {@link GenericValue}, with a monomorphic inline cache: it keeps its last instance,
 * which is nearly always the next one too. A generic definition has no effects, so caching is not
 * visible.
 */
public final class InstantiateNode implements Node {
  final Node generic;
  private final Node[] arguments;
  final boolean readsOnlyCaptures;

  /**
   * An entry never changes, so threads can share the cache with no lock. A lost entry is harmless.
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Entry(
      GenericValue generic, Object[] arguments, @Nullable Object captures, Object instance) {}

  private @Nullable Entry cached;

  /**
   * Makes a use with an empty cache.
   *
   * @param readsOnlyCaptures whether the arguments depend only on what the enclosing closure has
   *     captured. If so, they need not be computed again for the same closure.
   */
  public InstantiateNode(Node generic, List<Node> arguments, boolean readsOnlyCaptures) {
    this.generic = generic;
    this.arguments = arguments.toArray(Node[]::new);
    this.readsOnlyCaptures = readsOnlyCaptures;
  }

  @Override
  public Object eval(Object[] frame, Machine machine) {
    GenericValue value = (GenericValue) generic.eval(frame, machine);
    Entry last = cached;
    if (last == null || last.generic != value) {
      return instantiate(value, frame, machine);
    } else if (readsOnlyCaptures && last.captures == frame[0]) {
      return last.instance;
    }
    for (int i = 0; i < arguments.length; i++) {
      if (!arguments[i].eval(frame, machine).equals(last.arguments[i])) {
        return instantiate(value, frame, machine);
      }
    }
    if (readsOnlyCaptures) {
      cached = new Entry(value, last.arguments, frame[0], last.instance);
    }
    return last.instance;
  }

  /** Returns the instance that a closure last had here, or null. It must read only captures. */
  @Nullable Object cachedFor(Object value, Object captures) {
    Entry last = cached;
    return last != null && last.generic == value && last.captures == captures
        ? last.instance
        : null;
  }

  private Object instantiate(GenericValue value, Object[] frame, Machine machine) {
    Object[] values = Node.evalAll(Arrays.asList(arguments), frame, machine);
    Object instance = value.instantiate(values, machine);
    cached = new Entry(value, values, frame[0], instance);
    return instance;
  }
}
