/**
 * What has happened on a host, and why. Start at {@link coda.host.history.HistoryRecorder}.
 *
 * <p>A <em>step</em> is one request or timer with all that follows from it. During a step, {@code
 * Trail} notes in order each stated fact that comes or goes. When a handler runs, an output changes
 * or a running time begins, {@code Rewinder} takes the trail back until the goal in question is as
 * it was before: the change that does it is the cause. At the end of the step the {@code Draft}s
 * become rows of the store, which {@link coda.host.history.HistoryReader} reads.
 */
@Internal
@NullMarked
package coda.host.history;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
