package coda.vm.binding;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.support.Escapes;
import coda.support.Prose;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Says that a class or a value does not fit. Its path is collected as the stack unwinds, so a
 * conversion that succeeds pays nothing for it.
 */
final class Mismatch extends RuntimeException {
  private final Deque<String> path = new ArrayDeque<>();
  private final String help;

  Mismatch(String message, String help) {
    super(message, null, false, false);
    this.help = help;
  }

  /** Returns the mismatch of a value that is not what was expected. */
  static Mismatch expected(String what, @Nullable Object found) {
    if (found == null) {
      return new Mismatch("expected " + what + ", found null", "only an option may be absent");
    }
    String shown =
        found instanceof String text
            ? Escapes.quoted(Prose.shortened(text, 60))
            : found instanceof Number || found instanceof Boolean
                ? Prose.shortened(found.toString(), 60)
                : found instanceof List<?> items
                    ? "a list of " + Prose.count(items.size(), "item")
                    : found instanceof Map ? "a map" : found.getClass().getSimpleName();
    return new Mismatch("expected " + what + ", found " + shown, "correct the value, or its type");
  }

  /** Runs a check of some part, whose step is added to the path of any mismatch. */
  static <T> T within(String step, Supplier<T> check) {
    try {
      return check.get();
    } catch (Mismatch mismatch) {
      throw mismatch.under(step);
    }
  }

  Mismatch under(String step) {
    path.addFirst(step);
    return this;
  }

  DiagnosticException at(String code, String root, Span place) {
    String where = Prose.shortened(root + String.join("", path), 200);
    return new DiagnosticException(
        Diagnostic.error(code, place, "in " + where + ", " + getMessage(), help));
  }
}
