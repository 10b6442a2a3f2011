package coda.analysis.program;

import coda.lang.history.AppHistory;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Something that can run between two states at rest.
 *
 * @param procedure does not return where a handler's goal does not hold
 * @param handler null unless this is a handler
 * @param values the constant or region that it runs for, by the name of each variable of the
 *     handler's goal or each field of its event. It has only those that the model tells apart.
 */
public record Activation(
    Kind kind,
    Procedure procedure,
    AppHistory.@Nullable Handler handler,
    Map<String, Object> values) {
  public enum Kind {
    /**
     * Runs first, and chooses among the states that the app may be in now. It is no code of the
     * app.
     */
    SETUP,
    START,
    /**
     * The start again, on the facts that the app has stored. It may come between any two others.
     */
    RESTART,
    HANDLER
  }

  public static Activation of(Kind kind, Procedure procedure) {
    return new Activation(kind, procedure, null, Map.of());
  }

  public static Activation of(
      AppHistory.Handler handler, Procedure procedure, Map<String, Object> values) {
    return new Activation(Kind.HANDLER, procedure, handler, values);
  }

  /** Returns this activation with other code. */
  public Activation running(Procedure other) {
    return new Activation(kind, other, handler, values);
  }

  /** Each activation has a procedure of its own. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Activation that && procedure == that.procedure;
  }

  @Override
  public int hashCode() {
    return procedure.hashCode();
  }
}
