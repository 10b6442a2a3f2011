package coda.vm;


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
}
