package coda.vm.exec;

import coda.context.Span;
import coda.lang.modules.StandardLibrary;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * {@code f a b}. It is {@code (f a) b}: if {@code f} takes one argument, it runs before {@code b}.
 */
public final class CallNode implements Node {
  final Node function;
  final List<Node> arguments;
  final boolean tail;

  /** Null in the library, whose errors are shown at the app's last call. */
  final @Nullable Span site;

  /** The compiler's guess at the callee. It is set once, so that threads do not contend for it. */
  @Nullable Routine firstCallee;

  /** The same arguments, as they go into a frame. */
  private final ItemsNode items;

  private CallNode(Node function, List<Node> arguments, boolean tail, Span span) {
    this.function = function;
    this.arguments = List.copyOf(arguments);
    this.items = ItemsNode.of(arguments, i -> i + 1);
    this.tail = tail;
    this.site = StandardLibrary.contains(span) ? null : span;
  }

  public static Node of(Node function, List<Node> arguments, boolean tail, Span span) {
    return new CallNode(function, arguments, tail, span);
  }

  @Override
  public Object eval(Object[] frame, Machine machine) {
    Object callee = function.eval(frame, machine);
    if (!(callee instanceof FunctionValue.Closure closure) || closure.arity != arguments.size()) {
      return applyInParts(callee, frame, machine);
    }
    if (firstCallee == null) {
      firstCallee = closure.routine;
    }
    Object[] inner = closure.newFrame();
    items.fill(inner, frame, machine);
    machine.recordCallSite(site);
    return machine.enter(closure.routine, inner, tail);
  }

  Object applyInParts(Object first, Object[] frame, Machine machine) {
    Object result = first;
    for (int used = 0; used < arguments.size(); ) {
      FunctionValue callee = (FunctionValue) result;
      Object[] values = new Object[Math.min(callee.arity, arguments.size() - used)];
      for (int i = 0; i < values.length; i++) {
        values[i] = arguments.get(used++).eval(frame, machine);
      }
      machine.recordCallSite(site);
      result = callee.applyToSome(values, machine, tail && used == arguments.size());
    }
    return result;
  }
}
