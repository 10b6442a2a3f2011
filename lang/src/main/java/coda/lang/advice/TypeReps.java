package coda.lang.advice;

import coda.lang.code.RuntimeType;
import coda.lang.core.Binder;
import coda.lang.core.TypeRep;
import coda.lang.syntax.Pattern;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Translates the types that inference finds into those of the core language. */
public final class TypeReps {
  private TypeReps() {}

  /** Returns the representation of a type, given the binder that stands for each variable. */
  public static TypeRep of(RuntimeType type, Function<Pattern.Variable, Binder> binders) {
    if (type instanceof RuntimeType.Applied applied) {
      List<TypeRep> arguments =
          applied.arguments().stream().map(part -> of(part, binders)).toList();
      return applied.isPresentSlot()
          ? new TypeRep.Present(arguments.get(0))
          : new TypeRep.Applied(applied.constructor(), arguments);
    } else if (type instanceof RuntimeType.Fields record) {
      Map<String, TypeRep> slots = new HashMap<>();
      record.slots().forEach((label, slot) -> slots.put(label, of(slot, binders)));
      return new TypeRep.Row(slots, of(record.rest(), binders));
    }
    return type instanceof RuntimeType.Variable variable
        ? new TypeRep.Variable(binders.apply(variable.binder()))
        : TypeRep.Opaque.INSTANCE;
  }

  /** Tells whether a type passes a test, by the rule that applies when the code runs. */
  static boolean matches(RuntimeType test, RuntimeType actual) {
    Function<Pattern.Variable, Binder> binders =
        variable -> new Binder(variable.name(), variable.span(), 0);
    return of(test, binders).matches(of(actual, binders), (binder, type) -> {});
  }
}
