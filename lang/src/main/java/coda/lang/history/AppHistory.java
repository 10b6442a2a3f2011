package coda.lang.history;

import coda.context.Span;
import coda.context.calendar.Schedule;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The whole history expression of an app.
 *
 * @param start the history of the declarations and of {@code main}
 * @param handlers which run afterwards, in any order and any number of times
 */
public record AppHistory(Equation<History> start, List<Handler> handlers) {
  /**
   * A history that may run where a goal holds. The goal of a timer or an event always does.
   *
   * @param schedule null unless it is a timer
   * @param event null unless it handles one
   * @param span of what stands before the arrow, or of the name of a function that is called
   * @param isCall whether it stands for the calls of a function, whose name the event has
   */
  public record Handler(
      Case trigger,
      @Nullable Schedule schedule,
      @Nullable String event,
      Span span,
      boolean isCall) {
    @Override
    public String toString() {
      return span.text().replaceAll("\\s+", " ");
    }
  }

  /** Returns the start and the body of each handler. */
  public List<Equation<History>> roots() {
    return Stream.concat(Stream.of(start), handlers.stream().map(handler -> handler.trigger.body()))
        .toList();
  }
}
