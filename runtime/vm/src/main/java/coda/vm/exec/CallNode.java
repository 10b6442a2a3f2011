package coda.vm.exec;

import coda.context.Span;
import coda.lang.modules.StandardLibrary;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * {@code f a b}. It is {@code (f a) b}: if {@code f} takes one argument, it runs before {@code b}.
 *
 * @param items the same arguments, as they go into a frame
 * @param site null in the library, whose errors are shown at the app's last call
 */
public record CallNode(
    Node function, List<Node> arguments, ItemsNode items, boolean tail, @Nullable Span site)
    implements Node {
  public static Node of(Node function, List<Node> arguments, boolean tail, Span span) {
    return new CallNode(
        function,
        List.copyOf(arguments),
        ItemsNode.of(arguments, i -> i + 1),
        tail,
        StandardLibrary.contains(span) ? null : span);
  }

  @Override
  public Object eval(Object[] frame, Machine machine) {
    Object callee = function.eval(frame, machine);
    if (!(callee instanceof FunctionValue.Closure closure) || closure.arity != arguments.size()) {
      return applyInParts(callee, frame, machine);
    }
    // An array of a constant length is quicker to make, and need not be made if the callee is
    // inlined.
    int size = closure.frameSize;
    Object[] inner =
        size <= 4
            ? new Object[4]
            : size <= 8 ? new Object[8] : size <= 12 ? new Object[12] : new Object[size];
    inner[0] = closure.captured;
    items.fill(inner, frame, machine);
    machine.recordCallSite(site);
    if (tail) {
      return machine.tailCall(closure.routine, inner);
    }
    // This is Machine.call, spelled out so that each call in an app has its own profile.
    @Nullable DletBinding[] outer = machine.beginCall(closure.routine);
    return machine.endCall(closure.routine.body.eval(inner, machine), outer);
  }

  private Object applyInParts(Object first, Object[] frame, Machine machine) {
    Object result = first;
    for (int used = 0; used < arguments.size(); ) {
      FunctionValue callee = (FunctionValue) result;
      Object[] values = new Object[Math.min(callee.arity, arguments.size() - used)];
      for (int i = 0; i < values.length; i++) {
        values[i] = arguments.get(used++).eval(frame, machine);
      }
      machine.recordCallSite(site);
      result =
          values.length < callee.arity
              ? new FunctionValue.Partial(callee, values)
              : callee.apply(values, machine, tail && used == arguments.size());
    }
    return result;
  }
}
