package coda.vm.exec;

import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.calendar.Schedule;
import coda.context.engine.EdgeTrigger;
import coda.context.syntax.Constant;
import coda.lang.core.EntryPoint;
import coda.vm.values.RecordValue;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A handler of a running app: its code, and what it remembers between runs. Each run is one
 * activation, and throws {@link DiagnosticException} on a run-time error. The {@link Scheduler}
 * decides when it runs.
 */
public abstract sealed class Handler {
  final Activator activator;
  final Span span;
  private final Routine body;
  private final ClosureTemplate template;

  private Handler(Activator activator, Routine body, ClosureTemplate template, Span span) {
    this.activator = activator;
    this.body = body;
    this.template = template;
    this.span = span;
  }

  /** Returns an action that restores what this handler remembers now. */
  Runnable checkpoint() {
    return () -> {};
  }

  final Object[] newFrame() {
    return template.newFrame(new Object[0]);
  }

  final void activate(Object[] frame, Stimulus stimulus, Scheduler.Owner owner) {
    owner.began(span, stimulus);
    activator.machine.lastCallSite = span;
    activator.activate(body, frame, owner::check);
  }

  /**
   * {@code on goal -> body}. It is edge-triggered: it runs once for an answer, and again only after
   * that answer has stopped holding.
   */
  public static final class OnAnswer extends Handler {
    private final GuardedBody guarded;
    private final EdgeTrigger trigger;

    /** The values of the goal's splices, when they were last computed. */
    private List<Constant> inputs = List.of();

    public OnAnswer(Activator activator, GuardedBody guarded, ClosureTemplate template, Span span) {
      super(activator, guarded.routine, template, span);
      this.guarded = guarded;
      this.trigger = guarded.newTrigger();
    }

    /**
     * Solves the goal, and tells whether it has an answer that this has not run for.
     *
     * @param mayRunCode if false, the splices keep their last values
     * @throws DiagnosticException on a run-time error in a splice or a rule
     */
    boolean isPending(boolean mayRunCode) {
      if (mayRunCode && guarded.hasSplices()) {
        activator.machine.lastCallSite = span;
        activator.activate(
            new Routine((frame, machine) -> inputs = guarded.inputs(frame, machine)),
            newFrame(),
            () -> {});
      }
      return (!inputs.isEmpty() || !guarded.hasSplices())
          && activator.query(() -> trigger.isPending(inputs), span);
    }

    /** Runs the body for the least pending answer. */
    void run(Scheduler.Owner owner) {
      Object[] frame = newFrame();
      List<Constant> answer = trigger.take(inputs);
      guarded.bind(answer, frame);
      activate(frame, guarded.stimulus(answer, inputs), owner);
    }

    Set<List<Constant>> taken() {
      return trigger.taken();
    }

    /** Treats the pending answers as if this had run for them. */
    void skipPending() {
      trigger.skip(inputs);
    }

    @Override
    Runnable checkpoint() {
      return trigger.checkpoint();
    }
  }

  /** {@code every schedule -> body}. */
  public static final class OnTick extends Handler {
    final Schedule schedule;

    public OnTick(
        Activator activator, Schedule schedule, Node body, ClosureTemplate template, Span span) {
      super(activator, new Routine(body), template, span);
      this.schedule = schedule;
    }

    void run(Scheduler.Owner owner) {
      activate(newFrame(), new Stimulus.DueTick(schedule), owner);
    }
  }

  /** {@code on Event parameter -> body}, perhaps over a window of events. */
  public static final class OnEvent extends Handler {
    /** The pattern that takes the event or the window, and the body. */
    public record Code(PatternMatcher parameter, Node body) {}

    final String event;
    private final PatternMatcher parameter;
    private final @Nullable EventWindow window;

    public OnEvent(
        Activator activator,
        String event,
        EntryPoint.@Nullable Window window,
        Code code,
        ClosureTemplate template,
        Span span) {
      super(activator, new Routine(code.body), template, span);
      this.event = event;
      this.parameter = code.parameter;
      this.window = window == null ? null : new EventWindow(window, span);
    }

    /** Runs the body for an event, which stays in the window even if the run ends in an error. */
    void run(RecordValue record, Scheduler.Owner owner) {
      Object[] frame = newFrame();
      parameter.match(
          window == null ? record : window.add(record, owner.now(), owner::warned),
          frame,
          activator.machine);
      activate(frame, new Stimulus.Arrival(event, record), owner);
    }

    @Override
    Runnable checkpoint() {
      return window == null ? super.checkpoint() : window.checkpoint();
    }
  }
}
