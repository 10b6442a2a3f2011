package coda.vm.exec;

import coda.context.Span;
import coda.lang.modules.StandardLibrary;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tail-recursion elimination: a function's call of itself, in tail position and with all its
 * arguments. Closures copy what they capture and never keep a frame, so the call can reuse this
 * one.
 */
public record SelfTailCall(Routine routine, @Nullable Span site) implements Node {
  public static Node of(Routine routine, List<Node> arguments, Span span) {
    Node call = new SelfTailCall(routine, StandardLibrary.contains(span) ? null : span);
    for (int slot = arguments.size(); slot > 0; slot--) {
      Node argument = arguments.get(slot - 1);
      if (!(argument instanceof Slot same && same.index() == slot)) {
        call = new Argument(slot, argument, call);
      }
    }
    return call;
  }

  @Override
  public Object eval(Object[] frame, Machine machine) {
    machine.recordCallSite(site);
    return machine.tailCall(routine, frame);
  }

  /** One argument, which replaces the old one once the rest have been computed. */
  record Argument(int slot, Node value, Node rest) implements Node {
    @Override
    public Object eval(Object[] frame, Machine machine) {
      Object next = value.eval(frame, machine);
      Object left = rest.eval(frame, machine);
      frame[slot] = next;
      return left;
    }
  }
}
