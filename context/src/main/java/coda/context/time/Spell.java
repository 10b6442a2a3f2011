package coda.context.time;

import coda.context.syntax.Temporal;

/**
 * A stretch of time in which an atom has held at every rest, or at none. All the memory facts of an
 * atom follow from its present spell and the time, whatever their durations.
 *
 * @param since the time of the first of those rests
 */
record Spell(boolean holds, long since) {
  /** Tells whether a memory fact is stated at some time. A spell of being watched always holds. */
  boolean states(Temporal memory, long now) {
    boolean ranOut = now - since >= memory.duration().toMillis();
    return memory.role() == Temporal.Role.RECENT ? holds || !ranOut : holds && ranOut;
  }

  /** Returns when that next changes after some time, or {@link Memory#NEVER}. */
  long runsOut(Temporal memory, long now) {
    long end = since + memory.duration().toMillis();
    boolean runs = holds != (memory.role() == Temporal.Role.RECENT);
    return runs && end > now ? end : Memory.NEVER;
  }
}
