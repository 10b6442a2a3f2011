/**
 * Dates, times of day and the sun, as pure functions of an instant and a {@link Site}.
 *
 * <ul>
 *   <li>A {@link ClockReading} is what one of the clock's predicates says, and until when.
 *   <li>A {@link Schedule} is what follows {@code every}.
 *   <li>{@link InstantSearch} goes the other way, from facts to an instant at which they hold.
 * </ul>
 */
@Internal
@NullMarked
package coda.context.calendar;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
