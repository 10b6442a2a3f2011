package coda.vm.exec;

import coda.context.Span;
import coda.vm.values.Fault;
import coda.vm.values.Values;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The nodes that choose by the context: {@code adapt}, {@code #}, {@code dlet} and {@code ~p}. */
public final class DispatchNodes {
  private final Machine machine;

  public DispatchNodes(Machine machine) {
    this.machine = machine;
  }

  /** An {@code adapt} runs in the frame around it, and makes no variation. */
  public Node adapt(List<GuardedBody> cases, Span span) {
    List<PatternMatcher> tests = new ArrayList<>();
    List<Node> bodies = new ArrayList<>();
    for (GuardedBody each : cases) {
      tests.add((subject, frame) -> each.choose(frame));
      bodies.add(each.routine.body);
    }
    tests.add(PatternMatcher.ANYTHING);
    bodies.add(
        frame -> {
          throw noCase(span);
        });
    return new Node.Match(new Node.Literal(Values.UNIT), MatchArms.of(tests, bodies));
  }

  /**
   * The stack of variations that a dispatch has yet to try. It flattens {@code ++} without
   * recursion.
   */
  private record Pending(VariationValue first, @Nullable Pending rest) {}

  /** Where {@code proceed} resumes a dispatch: at case {@code from} of the first variation. */
  private record Continuation(Pending variations, int from, Object argument) {}

  /** {@code #(variation, argument)}. */
  public Node dispatch(Node variation, Node argument, boolean tail, Span span) {
    return frame ->
        run(
            new Pending((VariationValue) variation.eval(frame), null),
            0,
            argument.eval(frame),
            tail,
            span);
  }

  /** {@code proceed}, given the node that reads the continuation of the enclosing variation. */
  public Node proceed(Node continuation, boolean tail, Span span) {
    return frame -> {
      Continuation rest = (Continuation) continuation.eval(frame);
      return run(rest.variations, rest.from, rest.argument, tail, span);
    };
  }

  private Object run(Pending variations, int firstCase, Object argument, boolean tail, Span span) {
    int from = firstCase;
    for (Pending pending = variations; pending != null; from = 0) {
      if (pending.first instanceof VariationValue.Appended both) {
        pending = new Pending(both.first, new Pending(both.second, pending.rest));
        continue;
      }
      VariationValue.Cases block = (VariationValue.Cases) pending.first;
      Object[] inner = block.template.newFrame(block.captured);
      block.code.parameter().match(argument, inner);
      List<GuardedBody> cases = block.code.cases();
      for (int i = from; i < cases.size(); i++) {
        if (cases.get(i).choose(inner)) {
          if (block.code.continuationSlot() > 0) {
            inner[block.code.continuationSlot()] = new Continuation(pending, i + 1, argument);
          }
          machine.lastCallSite = span;
          return machine.enter(cases.get(i).routine, inner, tail);
        }
      }
      pending = pending.rest;
    }
    throw noCase(span);
  }

  /**
   * {@code dlet}. A case that always holds drops its link to the outer ones, so that a loop of them
   * takes no room.
   */
  public Node dlet(
      int parameter, GuardedBody value, ClosureTemplate template, boolean alwaysHolds) {
    return frame -> {
      Object[] captured = template.capture(frame);
      machine.bind(
          parameter,
          new DletBinding(
              value, template, captured, alwaysHolds ? null : machine.innermost(parameter)));
      return Values.UNIT;
    };
  }

  /** Ends the cases that a block puts in force, when it is not in tail position. */
  public Node restoringDlets(Node block) {
    return frame -> {
      @Nullable DletBinding[] outer = machine.dlets;
      Object result = block.eval(frame);
      machine.dlets = outer;
      return result;
    };
  }

  /** {@code ~p}, which runs the innermost case whose goal holds. */
  public Node parameter(int parameter, boolean tail, Span span) {
    return frame -> {
      for (DletBinding dlet = machine.innermost(parameter); dlet != null; dlet = dlet.outer) {
        Object[] inner = dlet.template.newFrame(dlet.captured);
        if (dlet.value != null && dlet.value.choose(inner)) {
          machine.lastCallSite = span;
          return machine.enter(dlet.value.routine, inner, tail);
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
