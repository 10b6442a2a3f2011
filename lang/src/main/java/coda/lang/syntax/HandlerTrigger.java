package coda.lang.syntax;

import coda.context.calendar.Schedule;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What makes a handler run. "Where a change goes" in docs/design.md lists what a new kind needs.
 */
public sealed interface HandlerTrigger {
  /** The most events that a window holds. */
  int MAX_WINDOW = 10_000;

  /** A new answer of the handler's goal. */
  record Answer() implements HandlerTrigger {}

  /** A tick. */
  record Timer(Schedule schedule) implements HandlerTrigger {}

  /** An event. The pattern takes its record or, with a window, a list of them. */
  record OnEvent(Name event, @Nullable Window window, Pattern pattern) implements HandlerTrigger {}

  /** The newest events, up to a count and, unless that is null, an age. */
  record Window(int count, @Nullable Duration age) {}
}
