package coda.context.time;

import coda.context.syntax.Temporal;

/**
 * A time that is running. When it runs out, a literal over time may begin or cease to hold.
 *
 * @param atom the atom as a user writes it, with {@code _} for any value
 * @param memory what the time is kept for
 * @param end the time at which it runs out
 */
public record Countdown(String atom, Temporal memory, long end) {}
