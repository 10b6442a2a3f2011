package coda.vm.exec;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One {@code dlet} that is in force. Those of a parameter form a linked list, innermost first. */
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

  /** Returns a binding that has no case and only holds a value, as that of the call stack does. */
  static DletBinding holding(Object value) {
    return new DletBinding(null, NO_CODE, new Object[] {value}, null);
  }
}
