package coda.vm.exec;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/** How compiled code holds a value: unboxed, or as the object that the interpreter would have. */
enum Representation {
  INT(long.class, Long.class),
  FLOAT(double.class, Double.class),
  BOOL(boolean.class, Boolean.class),
  BOXED(Object.class, Object.class);

  final Class<?> held;
  final Class<?> box;

  Representation(Class<?> held, Class<?> box) {
    this.held = held;
    this.box = box;
  }

  static Representation of(@Nullable Object value) {
    return Stream.of(INT, FLOAT, BOOL)
        .filter(each -> each.box.isInstance(value))
        .findFirst()
        .orElse(BOXED);
  }

  Type type() {
    return Type.getType(held);
  }

  /** Returns what is known of two values that have one type. */
  Representation or(Representation other) {
    return this == BOXED ? other : this;
  }
}
