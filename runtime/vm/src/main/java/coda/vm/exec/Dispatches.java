package coda.vm.exec;

import coda.context.Span;
import coda.vm.values.Fault;
import coda.vm.values.Values;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The nodes that choose by the context: {@code adapt}, {@code #}, {@code dlet} and {@code ~p}. */
public final class Dispatches {
  private final Machine machine;

  public Dispatches(Machine machine) {
    this.machine = machine;
  }

  /** An {@code adapt} runs in the frame around it, and makes no variation. */
  public Node adapt(List<Guarded> cases, Span span) {
    return frame -> {
      Node body = Guarded.select(cases, frame);
      if (body == null) {
        throw noCase(span);
      }
      return body.eval(frame);
    };
  }

  public Node dispatch(Node variation, Node argument, boolean tail, Span span) {
    return frame -> {
      Deque<VariationValue> later = new ArrayDeque<>(2);
      later.push((VariationValue) variation.eval(frame));
      Object value = argument.eval(frame);
      while (!later.isEmpty()) {
        VariationValue next = later.pop();
        if (next instanceof VariationValue.Appended both) {
          later.push(both.second);
          later.push(both.first);
          continue;
        }
        VariationValue.Cases block = (VariationValue.Cases) next;
        Object[] inner = block.template.newFrame(block.captured);
        block.parameter.match(value, inner);
        Node body = Guarded.select(block.cases, inner);
        if (body != null) {
          machine.lastCall = span;
          return machine.enter(body, inner, tail);
        }
      }
      throw noCase(span);
    };
  }

  /** Puts a case in force. One that always holds lets go of those outside it. */
  public Node bind(int parameter, Guarded value, Template template, boolean alwaysHolds) {
    return frame -> {
      Object[] captured = template.capture(new Object[template.captures().size()], frame);
      @Nullable Dlet[] dlets =
          Arrays.copyOf(machine.dlets, Math.max(machine.dlets.length, parameter + 1));
      dlets[parameter] = new Dlet(value, template, captured, alwaysHolds ? null : dlets[parameter]);
      machine.dlets = dlets;
      return Values.UNIT;
    };
  }

  /** Ends the cases that a block puts in force, when it is not in tail position. */
  public Node restoring(Node block) {
    return frame -> {
      @Nullable Dlet[] outer = machine.dlets;
      Object result = block.eval(frame);
      machine.dlets = outer;
      return result;
    };
  }

  public Node use(int parameter, boolean tail, Span span) {
    return frame -> {
      Dlet innermost = parameter < machine.dlets.length ? machine.dlets[parameter] : null;
      for (Dlet dlet = innermost; dlet != null; dlet = dlet.outer) {
        Object[] inner = dlet.template.newFrame(dlet.captured);
        Node body = Guarded.select(dlet.value, inner);
        if (body != null) {
          machine.lastCall = span;
          return machine.enter(body, inner, tail);
        }
      }
      throw noCase(span);
    };
  }

  private static Fault noCase(Span span) {
    return new Fault(
        "no-case", span, "the app failed to adapt: no case applies", "`coda verify` shows why");
  }
}
