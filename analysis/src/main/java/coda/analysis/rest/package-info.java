/**
 * Proves what holds when apps are at rest, and that they come to rest. Start at {@link
 * coda.analysis.rest.RestChecker}.
 *
 * <p>The other checkers let handlers run in any order. Here they run as the real scheduler runs
 * them. A {@link coda.analysis.rest.ReactiveSystem} lists the handlers of some apps, each with its
 * trigger. For one question, {@code SystemSlice} keeps those that bear on it, and {@code
 * SchedulerEncoder} writes the scheduler around them. The result is an ordinary Boolean program,
 * whose activations are the scheduler's steps.
 */
@Internal
@NullMarked
package coda.analysis.rest;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
