/**
 * The host behind {@code coda console --web}. It is a real host's service on a virtual clock.
 *
 * <p>{@link coda.host.simulation.Simulator} notes each {@link coda.host.simulation.UserStep}. It
 * undoes one by replaying the others on a new {@code SimulatedHost}. So the store and the history
 * go back along with the facts, and neither needs to know of undo.
 */
@Internal
@NullMarked
package coda.host.simulation;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
