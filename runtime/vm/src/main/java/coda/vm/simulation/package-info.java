/**
 * Drives the runtime for the console, on a virtual clock, with checkpoints for {@code undo}. Start
 * at {@link coda.vm.simulation.Simulation}.
 */
@Internal
@NullMarked
package coda.vm.simulation;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
