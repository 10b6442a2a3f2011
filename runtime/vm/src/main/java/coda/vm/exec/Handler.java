package coda.vm.exec;

import coda.context.Span;
import coda.context.engine.Trigger;
import coda.context.syntax.Constant;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An {@code on} handler with the answers that it has run for, or a timer. */
public final class Handler {
  final @Nullable Duration period;
  final Span span;
  private final Machine machine;
  private final Guarded guarded;
  private final Template template;
  private final Trigger trigger;

  /** The values of the goal's splices, when it was last asked. */
  private List<Constant> inputs = List.of();

  public Handler(
      Machine machine, Guarded guarded, Template template, @Nullable Duration period, Span span) {
    this.machine = machine;
    this.guarded = guarded;
    this.template = template;
    this.period = period;
    this.span = span;
    this.trigger = guarded.trigger();
  }

  /**
   * Asks the goal, and tells whether it has an answer that this has not run for.
   *
   * @param mayCompute if false, no code runs, and the splices keep their last values
   * @throws DiagnosticException on a run-time error in a splice or a rule
   */
  boolean isPending(boolean mayCompute) {
    if (mayCompute && guarded.hasSplices()) {
      machine.lastCall = span;
      machine.activate(frame -> inputs = guarded.inputs(frame), newFrame(), () -> {});
    }
    return (!inputs.isEmpty() || !guarded.hasSplices()) && trigger.isPending(inputs);
  }

  /**
   * Runs the body as one activation, a timer's at once and any other for its least pending answer,
   * and returns its value.
   */
  public Object run(Runnable check) {
    Object[] frame = newFrame();
    if (period == null) {
      guarded.bind(trigger.take(inputs), frame);
    }
    machine.lastCall = span;
    return machine.activate(guarded.body, frame, check);
  }

  Runnable checkpoint() {
    return trigger.checkpoint();
  }

  void skipPending() {
    trigger.skip(inputs);
  }

  private Object[] newFrame() {
    return template.newFrame(new Object[0]);
  }
}
