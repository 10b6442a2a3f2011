package coda.vm.values;

import static java.util.Objects.requireNonNull;

import coda.context.Diagnostic;
import coda.context.Span;
import coda.lang.modules.StandardLibrary;
import org.jspecify.annotations.Nullable;

/**
 * A run-time error in an app. One that is raised in a primitive or in the standard library is shown
 * at the last call that the app's own code made.
 */
public final class Fault extends RuntimeException {
  private final String code;
  private final @Nullable Span span;
  private final String help;

  public Fault(String code, @Nullable Span span, String message, String help) {
    this(code, span, message, help, null);
  }

  public Fault(
      String code, @Nullable Span span, String message, String help, @Nullable Throwable cause) {
    super(message, cause, false, false);
    this.code = code;
    this.span = span;
    this.help = help;
  }

  /** Returns the diagnostic, at {@code lastCall} unless this has a span in the app's own code. */
  public Diagnostic at(Span lastCall) {
    Span place = span == null || StandardLibrary.contains(span) ? lastCall : span;
    return Diagnostic.error(code, place, requireNonNull(getMessage()), help);
  }

  /**
   * Returns a float, or throws a fault if it is infinite or not a number. No Coda float is either.
   */
  public static double finite(double value, @Nullable Span span) {
    if (!Double.isFinite(value)) {
      throw new Fault(
          "arithmetic",
          span,
          Double.isNaN(value)
              ? "the result is not a number"
              : "the result is too large for a float",
          "check the operands first");
    }
    return value;
  }
}
