/**
 * Source text, places in it, and diagnostics. These types are part of the public API, and all of
 * Coda uses them.
 *
 * <p>A {@link Source} is a named text, and a {@link Span} is a range of it. A {@link Diagnostic}
 * says what is wrong at a span, and a {@link DiagnosticException} carries some.
 *
 * <p>The subpackages are the module {@code context}, which implements Datalog. Text passes through
 * {@code syntax} (or {@code formats}), {@code check} and {@code engine}. On top of those, {@code
 * explain} gives reasons and {@code host} loads hosts.
 */
@NullMarked
package coda.context;

import org.jspecify.annotations.NullMarked;
