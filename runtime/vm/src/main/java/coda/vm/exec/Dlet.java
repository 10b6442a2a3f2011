package coda.vm.exec;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A case that is in force for a parameter, and those outside it. */
final class Dlet {
  private static final Template NO_CODE = new Template(0, List.of());

  final @Nullable Guarded value;
  final Template template;
  final Object[] captured;
  final @Nullable Dlet outer;

  Dlet(@Nullable Guarded value, Template template, Object[] captured, @Nullable Dlet outer) {
    this.value = value;
    this.template = template;
    this.captured = captured;
    this.outer = outer;
  }

  /** Returns what only holds a value, for a parameter that no code uses. */
  static Dlet holding(Object value) {
    return new Dlet(null, NO_CODE, new Object[] {value}, null);
  }
}
