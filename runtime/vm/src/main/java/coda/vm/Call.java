package coda.vm;

import coda.context.DiagnosticException;
import org.jspecify.annotations.Nullable;
/**
 * A function of an app that has been {@linkplain App#prepare prepared}: verified for every argument
 * and for all the facts that a call may give.
 *
 * <pre>{@code
 * Call<Cart, Long> price = app.prepare("price", Cart.class, Long.class);
 * long cents = price.call(cart, Facts.of("plan", "pro").and("user", id));
 * }</pre>
 *
 * <p>Any number of threads may use it at once, and none takes the host's lock. Each call runs on
 * its caller's thread, as do its externs. It sees the facts of the host and the app as they were at
 * the latest rest, together with its own. What it tells is dropped when it ends.
 *
 * @param <A> the argument, or a record of the arguments in order
 * @param <R> the result
 */
public final class Call<A, R> {
  Call() {}

  /**
   * Runs the function, and returns its result. {@code Void}, which stands for {@code unit}, is null.
   *
   * @param facts of the predicates that the app declares as {@code given}
   * @throws DiagnosticException if the facts are outside the app's envelope, or the argument has no
   *     value in Coda
   * @throws RunException on a run-time error
   * @throws RejectedException if the app is suspended
   * @throws IllegalStateException if the app has not started, has failed or is closed
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public R call(@Nullable A argument, Facts facts) {
    throw new UnsupportedOperationException();
  }

  /** Does as {@link #call}, and also says which cases were chosen and why. It is much slower. */
  public Decision<R> explain(@Nullable A argument, Facts facts) {
    throw new UnsupportedOperationException();
  }
}
