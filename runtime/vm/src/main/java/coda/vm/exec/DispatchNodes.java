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
    return new Node.Match(new Node.Known(Values.UNIT), MatchArms.of(tests, bodies));
  }

  /** The variations that a dispatch has yet to try. */
  private record Later(VariationValue first, @Nullable Later rest) {}

  /** A dispatch that has got as far as some case of its first variation. */
  private record Progress(Later variations, int from, Object argument) {}

  public Node dispatch(Node variation, Node argument, boolean tail, Span span) {
    return frame ->
        run(
            new Later((VariationValue) variation.eval(frame), null),
            0,
            argument.eval(frame),
            tail,
            span);
  }

  /** Takes what reads the dispatch that chose the case around it. */
  public Node proceed(Node dispatch, boolean tail, Span span) {
    return frame -> {
      Progress progress = (Progress) dispatch.eval(frame);
      return run(progress.variations, progress.from, progress.argument, tail, span);
    };
  }

  private Object run(Later variations, int firstCase, Object argument, boolean tail, Span span) {
    int from = firstCase;
    for (Later later = variations; later != null; from = 0) {
      if (later.first instanceof VariationValue.Appended both) {
        later = new Later(both.first, new Later(both.second, later.rest));
        continue;
      }
      VariationValue.Cases block = (VariationValue.Cases) later.first;
      Object[] inner = block.template.newFrame(block.captured);
      block.code.parameter().match(argument, inner);
      List<GuardedBody> cases = block.code.cases();
      for (int i = from; i < cases.size(); i++) {
        if (cases.get(i).choose(inner)) {
          if (block.code.dispatchSlot() > 0) {
            inner[block.code.dispatchSlot()] = new Progress(later, i + 1, argument);
          }
          machine.lastCall = span;
          return machine.enter(cases.get(i).routine, inner, tail);
        }
      }
      later = later.rest;
    }
    throw noCase(span);
  }

  /** Puts a case in force. One that always holds lets go of those outside it. */
  public Node bind(
      int parameter, GuardedBody value, ClosureTemplate template, boolean alwaysHolds) {
    return frame -> {
      Object[] captured = template.capture(new Object[template.captures().size()], frame);
      machine.bind(
          parameter,
          new DletBinding(
              value, template, captured, alwaysHolds ? null : machine.innermost(parameter)));
      return Values.UNIT;
    };
  }

  /** Ends the cases that a block puts in force, when it is not in tail position. */
  public Node restoring(Node block) {
    return frame -> {
      @Nullable DletBinding[] outer = machine.dlets;
      Object result = block.eval(frame);
      machine.dlets = outer;
      return result;
    };
  }

  public Node use(int parameter, boolean tail, Span span) {
    return frame -> {
      for (DletBinding dlet = machine.innermost(parameter); dlet != null; dlet = dlet.outer) {
        Object[] inner = dlet.template.newFrame(dlet.captured);
        if (dlet.value != null && dlet.value.choose(inner)) {
          machine.lastCall = span;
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
