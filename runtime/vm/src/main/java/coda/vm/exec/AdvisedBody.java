package coda.vm.exec;

import coda.lang.core.JoinPoint;
import coda.lang.core.TypeRep;
import java.util.Arrays;

/**
 * The body of a {@link JoinPoint}, with dynamic weaving around it. Each call runs the advice before
 * it on its arguments, then the body, and then the advice after it on its result. Calls that advice
 * itself makes are not advised.
 */
public final class AdvisedBody implements Node {
  /** Stands for the parameter of an app that looks at no stack. */
  public static final int NO_STACK = -1;

  private final JoinPoint function;
  private final int arity;
  private final Node argumentType;
  private final Node resultType;
  private final Routine routine;

  /** The stack is kept as a parameter, which a return then restores at no cost to other apps. */
  private final int stackParameter;

  public AdvisedBody(
      JoinPoint function,
      int arity,
      Node argumentType,
      Node resultType,
      Node body,
      int stackParameter) {

    this.function = function;
    this.arity = arity;
    this.argumentType = argumentType;
    this.resultType = resultType;
    this.routine = new Routine(body);
    this.stackParameter = stackParameter;
  }

  @Override
  public Object eval(Object[] frame, Machine machine) {
    if (machine.inAdvice) {
      return routine.body.eval(frame, machine);
    }
    TypeRep type = (TypeRep) argumentType.eval(frame, machine);
    Object argument = arity == 1 ? frame[1] : Arrays.copyOfRange(frame, 1, arity + 1);
    CallStack outer = stack(machine);
    for (Advice advice : machine.advice) {
      if (advice.appliesTo(function, false)) {
        CallStack.Call call = new CallStack.Call(function, argument, type);
        argument = advice.run(call, outer.push(call, machine.depth), machine);
      }
    }
    System.arraycopy(
        arity == 1 ? new Object[] {argument} : (Object[]) argument, 0, frame, 1, arity);
    CallStack stack = outer.push(new CallStack.Call(function, argument, type), machine.depth);
    if (stackParameter != NO_STACK) {
      machine.bind(stackParameter, DletBinding.holding(stack));
    }
    if (!function.hasAfterAdvice()) {
      return routine.body.eval(frame, machine);
    }
    Object result = machine.enter(routine, frame, false);
    for (Advice advice : machine.advice) {
      if (advice.appliesTo(function, true)) {
        result =
            advice.run(
                new CallStack.Call(function, result, (TypeRep) resultType.eval(frame, machine)),
                stack,
                machine);
      }
    }
    return result;
  }

  private CallStack stack(Machine machine) {
    DletBinding holder = stackParameter == NO_STACK ? null : machine.innermost(stackParameter);
    return holder == null ? CallStack.EMPTY : (CallStack) holder.captured[0];
  }
}
