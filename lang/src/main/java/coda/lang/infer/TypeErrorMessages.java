package coda.lang.infer;

import coda.context.Diagnostic;
import coda.context.Span;
import coda.context.syntax.ColumnType;
import coda.lang.types.Type;
import coda.lang.types.TypeConstructor;
import coda.lang.types.TypeMismatch;
import coda.lang.types.TypePrinter;
import coda.support.Prose;
import coda.support.Spelling;
import java.util.Optional;

/** Turns a {@link TypeMismatch} into a diagnostic. */
final class TypeErrorMessages {
  private static final int LONGEST_TYPE_SHOWN = 300;

  private TypeErrorMessages() {}

  /**
   * Returns the diagnostic for a mismatch. The given help is used unless the types suggest a better
   * one.
   */
  static Diagnostic of(TypeMismatch mismatch, Type actual, Type expected, Span span, String help) {
    if (mismatch instanceof TypeMismatch.FieldType field) {
      return Diagnostic.error(
          "type-mismatch",
          span,
          "the field "
              + field.label()
              + " has the wrong type: "
              + expectedButFound(field.actual(), field.expected()),
          hint(field.actual(), field.expected()).orElse(help));
    }
    if (mismatch instanceof TypeMismatch.FieldPresence field) {
      return Diagnostic.error(
          field.missing() ? "missing-field" : "extra-field",
          span,
          "the field "
              + field.label()
              + (field.missing() ? " is missing: " : " does not belong here: ")
              + expectedButFound(actual, expected),
          Spelling.nearest(field.label(), field.unmatched())
              .map(near -> "is one of `" + field.label() + "` and `" + near + "` misspelt?")
              .orElse(help));
    }
    if (mismatch == TypeMismatch.Structural.ESCAPES) {
      return Diagnostic.error(
          "type-mismatch",
          span,
          "this has the type "
              + abbreviated(TypePrinter.forMessage(), actual)
              + ", which may differ at each call, so it cannot leave this advice or case",
          "pass it to a polymorphic function, or make a string of it with `show`");
    }
    return mismatch == TypeMismatch.Structural.CIRCULAR
        ? Diagnostic.error(
            "circular-type",
            span,
            "this would need a type that contains itself: " + expectedButFound(actual, expected),
            "check for a missing or extra argument, or wrap the value in a data type")
        : Diagnostic.error(
            "type-mismatch",
            span,
            expectedButFound(actual, expected),
            hint(actual, expected).orElse(help));
  }

  static String abbreviated(TypePrinter printer, Type type) {
    return Prose.shortened(printer.print(type), LONGEST_TYPE_SHOWN);
  }

  static String expectedButFound(Type actual, Type expected) {
    TypePrinter printer = TypePrinter.forMessage();
    String wanted = abbreviated(printer, expected);
    String found = abbreviated(printer, actual);
    return "expected "
        + wanted
        + ", found "
        + (found.equals(wanted) ? "another type of that name" : found);
  }

  /** Returns help for the common mistakes that can be recognised from the two types alone. */
  private static Optional<String> hint(Type actual, Type expected) {
    if (!(actual.resolved() instanceof Type.Applied found
            && expected.resolved() instanceof Type.Applied wanted)
        || found.constructor().equals(wanted.constructor())) {
      return Optional.empty();
    }
    if (found.constructor() instanceof TypeConstructor.Scalar a
        && wanted.constructor() instanceof TypeConstructor.Scalar b) {
      if (b.scalarType().is(ColumnType.STRING)) {
        return Optional.of("make a string of it with `show`, or insert it with \"${…}\"");
      }
      if (!a.scalarType().is(ColumnType.STRING)) {
        return Optional.of(
            "ints and floats do not mix: convert with `float` or `round`, or write 2.0 for 2");
      }
    }
    if (found.constructor() == TypeConstructor.Builtin.FUNCTION
        && wanted.constructor() != TypeConstructor.Builtin.VARIATION) {
      return Optional.of("this is a function: is an argument missing?");
    }
    return found.constructor() == TypeConstructor.Builtin.VARIATION
        ? Optional.of("this is a variation: run it with `#v` or `#(v, argument)`")
        : Optional.empty();
  }
}
