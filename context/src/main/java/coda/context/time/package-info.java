/**
 * What is remembered for literals over time, such as {@code door(open) for 5m}. Start reading at
 * {@link coda.context.syntax.Temporal}, which says how they are lowered, and then at {@link
 * Memory}.
 *
 * <p>Nothing here reads a clock. The caller passes the time, in milliseconds.
 */
@Internal
@NullMarked
package coda.context.time;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
