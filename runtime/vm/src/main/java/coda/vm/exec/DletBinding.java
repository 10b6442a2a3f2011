package coda.vm.exec;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A case that is in force for a parameter, and those outside it. */
final class DletBinding {
  private static final ClosureTemplate NO_CODE = new ClosureTemplate(0, List.of());

  final @Nullable GuardedBody value;
  final ClosureTemplate template;
  final Object[] captured;
  final @Nullable DletBinding outer;

  DletBinding(
      @Nullable GuardedBody value,
      ClosureTemplate template,
      Object[] captured,
      @Nullable DletBinding outer) {
    this.value = value;
    this.template = template;
    this.captured = captured;
    this.outer = outer;
  }

  /** Returns what only holds a value, for a parameter that no code uses. */
  static DletBinding holding(Object value) {
    return new DletBinding(null, NO_CODE, new Object[] {value}, null);
  }
}
