package coda.vm.exec;

import coda.vm.values.Values;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A use of a {@link GenericValue}, with a monomorphic inline cache: it keeps its last instance,
 * which is nearly always the next one too. A generic definition has no effects, so caching is not
 * visible.
 */
public final class InstantiateNode implements Node {
  private final Node generic;
  private final Node[] arguments;
  private final boolean readsOnlyCaptures;

  private final Object[] cachedArguments;
  private @Nullable Object cachedCaptures;
  private @Nullable GenericValue cachedGeneric;
  private Object cachedInstance = Values.UNIT;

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
    this.cachedArguments = new Object[arguments.size()];
  }

  @Override
  public Object eval(Object[] frame) {
    GenericValue value = (GenericValue) generic.eval(frame);
    return readsOnlyCaptures && value == cachedGeneric && frame[0] == cachedCaptures
        ? cachedInstance
        : instantiate(value, frame);
  }

  private Object instantiate(GenericValue value, Object[] frame) {
    boolean hit = value == cachedGeneric;
    for (int i = 0; i < cachedArguments.length; i++) {
      Object argument = arguments[i].eval(frame);
      hit &= argument.equals(cachedArguments[i]);
      cachedArguments[i] = argument;
    }
    if (!hit) {
      // The cache must be empty if the instantiation is interrupted.
      cachedGeneric = null;
      cachedInstance = value.instantiate(cachedArguments);
      cachedGeneric = value;
    }
    cachedCaptures = frame[0];
    return cachedInstance;
  }
}
