package coda.analysis.rest;

import coda.analysis.program.Activation;
import java.util.Optional;

/**
 * One kind of step of the scheduler.
 *
 * @param app whose step it is, unless it is the host's
 * @param code the activation of the app that it runs, if it runs one
 */
public record Move(Kind kind, Optional<ReactiveSystem.App> app, Optional<Activation> code) {
  public enum Kind {
    /** The host takes any state, and any running times run out. Every run begins with this. */
    CHANGE,
    /** The same, and then each app starts again. */
    RESTART,
    DEPLOY,
    STOP,
    TIMER,
    /** An event comes from outside, and its first handler runs. */
    EVENT,
    START,
    /** A handler runs for a new answer, or for an event that the app has emitted. */
    REACT,
    /**
     * It runs for a further answer of the same region, or a further event. There are only so many
     * of those.
     */
    REPEAT,
    /** The next handler of an event runs. */
    CONTINUE,
    /** An app ends its turn with other outputs, so the first app has the next. */
    PUBLISH,
    /** Nothing happens that can be seen: an app rests, or ends its turn with the same outputs. */
    PASS;

    /** Tells whether it comes from outside, and so only when the host is at rest. */
    public boolean isStimulus() {
      return compareTo(EVENT) <= 0;
    }
  }
}
