package coda.analysis.verify;

import coda.analysis.logic.OverBudgetException;
import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.support.text.ResourceGuard;
import java.util.function.Function;
import java.util.function.Supplier;

/** What came of some work that may reach a limit. */
sealed interface Attempt<T> {
  /** The work ended. */
  record Done<T>(T result) implements Attempt<T> {}

  /** It reached a counted limit. Another way of doing it may stay within the limits. */
  record OverBudget<T>(Diagnostic limit) implements Attempt<T> {}

  /** It ran out of time, stack or memory, so there is no point in another try. */
  record Aborted<T>(Diagnostic limit) implements Attempt<T> {}

  /** Runs some work on a deep stack. A lack of stack or memory is blamed on a place. */
  static <T> Attempt<T> of(Span place, Supplier<T> work) {
    try {
      return new Done<>(ResourceGuard.guard(place, work));
    } catch (OverBudgetException e) {
      return new OverBudget<>(e.diagnostic());
    } catch (DiagnosticException e) {
      return new Aborted<>(e.diagnostics().get(0));
    }
  }

  /** Goes on with the result, if there is one. */
  default <U> Attempt<U> then(Function<T, Attempt<U>> next) {
    if (this instanceof Done<T> done) {
      return next.apply(done.result);
    }
    return this instanceof OverBudget<T> over
        ? new OverBudget<>(over.limit)
        : new Aborted<>(((Aborted<T>) this).limit);
  }

  default <U> Attempt<U> map(Function<T, U> change) {
    return then(result -> new Done<>(change.apply(result)));
  }

  /** Returns the result, or throws the limit as {@link #of} caught it. */
  default T orThrow() {
    if (this instanceof Done<T> done) {
      return done.result;
    }
    throw this instanceof OverBudget<T> over
        ? new OverBudgetException(over.limit)
        : new DiagnosticException(((Aborted<T>) this).limit);
  }
}
