package coda.vm.exec;

import coda.context.Span;
import coda.lang.modules.Library;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * {@code f a b}. It is {@code (f a) b}: if {@code f} takes one argument, it runs before {@code b}.
 */
public final class Call implements Node {
  private final Machine machine;
  private final Node function;
  private final Node[] arguments;
  private final boolean tail;
  private final @Nullable Span site;

  public Call(Machine machine, Node function, List<Node> arguments, boolean tail, Span span) {
    this.machine = machine;
    this.function = function;
    this.arguments = arguments.toArray(Node[]::new);
    this.tail = tail;
    this.site = Library.holds(span) ? null : span;
  }

  @Override
  public Object eval(Object[] frame) {
    Object callee = function.eval(frame);
    if (!(callee instanceof FunctionValue.Closure closure) || closure.arity != arguments.length) {
      return applyInParts(callee, frame);
    }
    Object[] inner = closure.template.newFrame(closure.captured);
    for (int i = 0; i < arguments.length; i++) {
      inner[i + 1] = arguments[i].eval(frame);
    }
    noteSite();
    return machine.enter(closure.body, inner, tail);
  }

  private Object applyInParts(Object first, Object[] frame) {
    Object result = first;
    for (int used = 0; used < arguments.length; ) {
      FunctionValue callee = (FunctionValue) result;
      Object[] values = new Object[Math.min(callee.arity, arguments.length - used)];
      for (int i = 0; i < values.length; i++) {
        values[i] = arguments[used++].eval(frame);
      }
      noteSite();
      result =
          values.length < callee.arity
              ? new FunctionValue.Partial(callee, values)
              : callee.apply(values, machine, tail && used == arguments.length);
    }
    return result;
  }

  private void noteSite() {
    if (site != null) {
      machine.lastCall = site;
    }
  }
}
