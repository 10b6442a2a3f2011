package coda.lang.core;

import coda.context.Span;
import coda.context.calendar.Schedule;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Code that the runtime starts. Each run is one activation, whose updates and events commit
 * together. An entry point sees the top-level names, and runs under the top-level {@code dlet}s and
 * advice.
 */
public sealed interface EntryPoint {
  /** Returns the place to blame for an error that has no better one. */
  Span span();

  /** Returns the code that it runs. */
  CoreExpr body();

  /** The call of {@code main}. It runs after the declarations, in the same activation. */
  record Main(CoreExpr body, Span span) implements EntryPoint {}

  /** An expression from the console, which runs once in an app that has started. */
  record Evaluation(CoreExpr body, Span span) implements EntryPoint {}

  /** An entry point that the scheduler runs. Its span is what stands before the arrow. */
  sealed interface Handler extends EntryPoint {}

  /** {@code on goal -> body}, which runs for each new answer of the goal. */
  record OnAnswer(GuardedCase guarded, Span span) implements Handler {
    @Override
    public CoreExpr body() {
      return guarded.body();
    }
  }

  /** {@code every schedule -> body}. */
  record OnTick(Schedule schedule, CoreExpr body, Span span) implements Handler {}

  /**
   * {@code on Event parameter -> body}.
   *
   * @param parameter matches the event's record or, if there is a window, a list of such records
   */
  record OnEvent(
      String event, @Nullable Window window, CorePattern parameter, CoreExpr body, Span span)
      implements Handler {}

  /**
   * The newest events, up to a count and, unless that is null, an age.
   *
   * @param limit the most events that any window may hold
   */
  record Window(int count, @Nullable Duration age, int limit) {}
}
