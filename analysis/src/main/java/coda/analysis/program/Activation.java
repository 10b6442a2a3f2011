package coda.analysis.program;

import coda.lang.history.AppHistory;
import org.jspecify.annotations.Nullable;

/**
 * The start, or one handler.
 *
 * @param procedure which does not return where a handler's goal does not hold
 * @param handler null for the start
 */
public record Activation(Procedure procedure, AppHistory.@Nullable Handler handler) {
  public boolean isStart() {
    return handler == null;
  }
}
