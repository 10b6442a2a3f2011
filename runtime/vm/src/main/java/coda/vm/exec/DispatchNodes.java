package coda.vm.exec;

import coda.context.Span;
import coda.vm.values.Fault;
import coda.vm.values.Values;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The nodes that choose by the context: {@code adapt}, {@code #}, {@code dlet} and {@code ~p}. */
public final class DispatchNodes {
  private DispatchNodes() {}

  /** The goal of one case of an {@code adapt}, which looks at no subject. */
  record Holds(GuardedBody guarded) implements PatternMatcher {
    @Override
    public boolean match(Object value, Object[] frame, Machine machine) {
      return guarded.choose(frame, machine);
    }
  }

  /** What follows the last case of an {@code adapt}. */
  record NoCase(Span span) implements Node {
    @Override
    public Object eval(Object[] frame, Machine machine) {
      throw noCase(span);
    }
  }

  /** An {@code adapt} runs in the frame around it, and makes no variation. */
  public static Node adapt(List<GuardedBody> cases, Span span) {
    List<PatternMatcher> tests = new ArrayList<>();
    List<Node> bodies = new ArrayList<>();
    for (GuardedBody each : cases) {
      tests.add(new Holds(each));
      bodies.add(each.routine.tree);
    }
    tests.add(PatternMatcher.ANYTHING);
    bodies.add(new NoCase(span));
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
  public static Node dispatch(Node variation, Node argument, boolean tail, Span span) {
    return (frame, machine) ->
        run(
            new Pending((VariationValue) variation.eval(frame, machine), null),
            0,
            argument.eval(frame, machine),
            tail,
            span,
            machine);
  }

  /** {@code proceed}, given the node that reads the continuation of the enclosing variation. */
  public static Node proceed(Node continuation, boolean tail, Span span) {
    return (frame, machine) -> {
      Continuation rest = (Continuation) continuation.eval(frame, machine);
      return run(rest.variations, rest.from, rest.argument, tail, span, machine);
    };
  }

  private static Object run(
      Pending variations,
      int firstCase,
      Object argument,
      boolean tail,
      Span span,
      Machine machine) {
    int from = firstCase;
    for (Pending pending = variations; pending != null; from = 0) {
      if (pending.first instanceof VariationValue.Appended both) {
        pending = new Pending(both.first, new Pending(both.second, pending.rest));
        continue;
      }
      VariationValue.Cases block = (VariationValue.Cases) pending.first;
      Object[] inner = block.template.newFrame(block.captured);
      block.code.parameter().match(argument, inner, machine);
      List<GuardedBody> cases = block.code.cases();
      for (int i = from; i < cases.size(); i++) {
        if (cases.get(i).choose(inner, machine)) {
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
  public static Node dlet(
      int parameter, GuardedBody value, ClosureTemplate template, boolean alwaysHolds) {
    return (frame, machine) -> {
      Object[] captured = template.capture(frame, machine);
      machine.bind(
          parameter,
          new DletBinding(
              value, template, captured, alwaysHolds ? null : machine.innermost(parameter)));
      return Values.UNIT;
    };
  }

  /** Ends the cases that a block puts in force, when it is not in tail position. */
  public static Node restoringDlets(Node block) {
    return (frame, machine) -> {
      @Nullable DletBinding[] outer = machine.dlets;
      Object result = block.eval(frame, machine);
      machine.dlets = outer;
      return result;
    };
  }

  /** {@code ~p}, which runs the innermost case whose goal holds. */
  public static Node parameter(int parameter, boolean tail, Span span) {
    return (frame, machine) -> {
      for (DletBinding dlet = machine.innermost(parameter); dlet != null; dlet = dlet.outer) {
        Object[] inner = dlet.template.newFrame(dlet.captured);
        if (dlet.value != null && dlet.value.choose(inner, machine)) {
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
