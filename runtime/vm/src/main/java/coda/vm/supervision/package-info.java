/**
 * Runs apps that do not trust each other, for a host that must never stall. Start at {@link
 * coda.vm.supervision.Supervisor}.
 *
 * <p>A long verification moves to another thread, by optimistic concurrency control: it works on a
 * snapshot, and its verdict counts only if nothing that it depends on has changed meanwhile.
 */
@Internal
@NullMarked
package coda.vm.supervision;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
