package coda.vm.runtime;

import coda.context.syntax.Fact;
import java.util.List;

/**
 * An output whose publishers differ between two rests of the host. Each list has the names of apps,
 * in order, and the output holds if it is not empty.
 */
public record OutputChange(Fact output, List<String> before, List<String> after) {
  public boolean holds() {
    return !after.isEmpty();
  }

  /** Tells whether the output has come or gone, and has not only changed hands. */
  public boolean flips() {
    return before.isEmpty() != after.isEmpty();
  }
}
