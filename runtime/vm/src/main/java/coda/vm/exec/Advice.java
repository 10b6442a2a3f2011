package coda.vm.exec;

import coda.lang.core.JoinPoint;
import coda.vm.values.Values;
import java.util.Arrays;

/** A piece of advice that is in force: a closure, and the pointcut that it was declared for. */
public final class Advice {
  /**
   * The code of some advice. Its patterns match a {@link CallStack.Call} and a {@link CallStack}.
   */
  public record Code(boolean after, PatternMatcher call, PatternMatcher stack, GuardedBody body) {}

  private final Code code;

  private final PointcutValue pointcut;
  private final ClosureTemplate template;
  private final Object[] captured;

  private Advice(Code code, PointcutValue pointcut, ClosureTemplate template, Object[] captured) {
    this.code = code;

    this.pointcut = pointcut;
    this.template = template;
    this.captured = captured;
  }

  /** Returns the node that puts advice in force, after all that is already. */
  public static Node declaration(Node pointcut, Code code, ClosureTemplate template) {
    return (frame, machine) -> {
      Advice[] more = Arrays.copyOf(machine.advice, machine.advice.length + 1);
      more[more.length - 1] =
          new Advice(
              code,
              (PointcutValue) pointcut.eval(frame, machine),
              template,
              template.capture(frame, machine));
      machine.advice = more;
      return Values.UNIT;
    };
  }

  boolean appliesTo(JoinPoint function, boolean after) {
    return code.after == after && pointcut.contains(function);
  }

  /** Runs this advice if it matches the call, and returns the argument or result to go on with. */
  Object run(CallStack.Call call, CallStack stack, Machine machine) {
    Object[] frame = template.newFrame(captured);
    if (!code.call.match(call, frame, machine)) {
      return call.value();
    }
    code.stack.match(stack, frame, machine);
    machine.inAdvice = true;
    try {
      return code.body.choose(frame, machine)
          ? machine.enter(code.body.routine, frame, false)
          : call.value();
    } finally {
      machine.inAdvice = false;
    }
  }
}
