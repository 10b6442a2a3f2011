package coda.vm.exec;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.engine.EdgeTrigger;
import coda.context.syntax.Constant;
import coda.lang.syntax.HandlerTrigger;
import coda.support.Prose;
import coda.vm.values.RecordValue;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A handler: of a goal, with the answers that it has run for; of a timer; or of an event, with its
 * window.
 */
public final class Handler {
  final HandlerTrigger cause;
  final Span span;
  private final Machine machine;
  private final Body body;
  private final ClosureTemplate template;
  private final EdgeTrigger trigger;
  private final @Nullable EventWindow window;

  /** The values of the goal's splices, when it was last asked. */
  private List<Constant> inputs = List.of();

  /** What a handler runs, and the pattern that takes its event. */
  public record Body(PatternMatcher parameter, GuardedBody guarded) {}

  public Handler(
      Machine machine, Body body, ClosureTemplate template, HandlerTrigger cause, Span span) {
    this.machine = machine;
    this.body = body;
    this.template = template;
    this.cause = cause;
    this.span = span;
    this.trigger = body.guarded.trigger();
    this.window =
        cause instanceof HandlerTrigger.Arrival arrival && arrival.window() != null
            ? new EventWindow(arrival.window())
            : null;
  }

  /**
   * Asks the goal, and tells whether it has an answer that this has not run for.
   *
   * @param mayCompute if false, no code runs, and the splices keep their last values
   * @throws DiagnosticException on a run-time error in a splice or a rule
   */
  boolean isPending(boolean mayCompute) {
    GuardedBody guarded = body.guarded;
    if (mayCompute && guarded.hasSplices()) {
      machine.lastCall = span;
      machine.activate(new Routine(frame -> inputs = guarded.inputs(frame)), newFrame(), () -> {});
    }
    return (!inputs.isEmpty() || !guarded.hasSplices())
        && machine.ask(() -> trigger.isPending(inputs), span);
  }

  /**
   * Runs the body as one activation, a timer's at once and a goal's for its least pending answer,
   * and returns its value.
   */
  public Object run(Runnable check) {
    Object[] frame = newFrame();
    if (cause instanceof HandlerTrigger.Answer) {
      body.guarded.bind(trigger.take(inputs), frame);
    }
    return activate(frame, check);
  }

  /** Runs the body for an event, which stays in the window even if that ends in an error. */
  void receive(RecordValue event, Scheduler.Owner owner) {
    Object[] frame = newFrame();
    body.parameter.match(
        window == null ? event : window.add(event, owner.now(), () -> owner.warned(overflow())),
        frame);
    activate(frame, owner::check);
  }

  private Object activate(Object[] frame, Runnable check) {
    machine.lastCall = span;
    return machine.activate(body.guarded.routine, frame, check);
  }

  private Diagnostic overflow() {
    return Diagnostic.warning(
        "window-full",
        span,
        "this window has reached the limit of "
            + Prose.count(HandlerTrigger.MAX_WINDOW, "event")
            + " or "
            + EventWindow.MAX_MEGABYTES
            + " MB, and now drops the oldest",
        "shorten it; for a recorded stream, take the times from its lines with --time");
  }

  /** Returns what puts back the answers that it has run for, or its window. */
  Runnable checkpoint() {
    return window == null ? trigger.checkpoint() : window.checkpoint();
  }

  void skipPending() {
    trigger.skip(inputs);
  }

  private Object[] newFrame() {
    return template.newFrame(new Object[0]);
  }
}
