package coda.vm.exec;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A case that is in force for a parameter, and those outside it. */
final class Dlet {
  final List<Guarded> value;
  final Template template;
  final Object[] captured;
  final @Nullable Dlet outer;

  Dlet(Guarded value, Template template, Object[] captured, @Nullable Dlet outer) {
    this.value = List.of(value);
    this.template = template;
    this.captured = captured;
    this.outer = outer;
  }
}
