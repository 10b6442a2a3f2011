package coda.vm.lower;

import static java.util.Objects.requireNonNull;

import coda.context.Span;
import coda.lang.code.RuntimeType;
import coda.lang.code.Symbol;
import coda.lang.code.Weaving;
import coda.lang.syntax.Expr;
import coda.lang.syntax.Name;
import coda.lang.syntax.Pattern;
import coda.lang.syntax.Pointcut;
import coda.lang.syntax.Statement;
import coda.vm.exec.Advice;
import coda.vm.exec.AdvisedBody;
import coda.vm.exec.CallStack;
import coda.vm.exec.Node;
import coda.vm.exec.PatternMatcher;
import coda.vm.exec.PointcutValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lowers advice, pointcuts, and the tests of types and of stacks. */
final class AdviceLowering {
  private final Lowering lowering;
  private final Weaving weaving;

  AdviceLowering(Lowering lowering) {
    this.lowering = lowering;
    this.weaving = lowering.code.weaving();
  }

  /** Returns the types that a name is passed. */
  Stream<Node> argumentsOf(Name use) {
    return weaving.arguments().getOrDefault(use.span(), List.of()).stream().map(this::type);
  }

  private Node type(RuntimeType form) {
    Map<Pattern.Variable, Node> passed =
        form.variables()
            .distinct()
            .collect(Collectors.toMap(binder -> binder, lowering.variables::read));
    return passed.isEmpty()
        ? frame -> form
        : frame ->
            form.with(binder -> (RuntimeType) requireNonNull(passed.get(binder)).eval(frame));
  }

  /** Returns what tests a type against the one at a place, and stores the types that it finds. */
  private PatternMatcher test(Span place) {
    RuntimeType form = weaving.formAt(place);
    Map<Pattern.Variable, Integer> slots =
        form.variables()
            .distinct()
            .collect(Collectors.toMap(binder -> binder, lowering.variables.slots()::declare));
    return (type, frame) -> {
      slots.values().forEach(slot -> frame[slot] = RuntimeType.Unknown.OPAQUE);
      return form.matches(
          (RuntimeType) type, (binder, found) -> frame[requireNonNull(slots.get(binder))] = found);
    };
  }

  /** Returns the body of a lambda with what runs its advice, if it may have any. */
  Node around(Expr.Lambda lambda, Node body) {
    Weaving.JoinPoint function = weaving.joinPoints().get(lambda.span());
    return function == null
        ? body
        : new AdvisedBody(
            lowering.machine,
            function,
            lambda.parameters().size(),
            type(function.argument()),
            type(function.result()),
            body,
            weaving.keepsStack() ? lowering.parameter("the stack") : AdvisedBody.NO_STACK);
  }

  Node declare(Statement.Advice advice) {
    Node pointcut = pointcut(advice.probe().pointcut());
    VariableResolver.Framed<Advice.Code> code =
        lowering.variables.inNewFrame(
            () ->
                new Advice.Code(
                    advice.after(),
                    probe(advice.probe()),
                    lowering.patterns.lower(advice.stack(), false),
                    lowering.guarded(advice.body(), true)));
    return Advice.declaration(lowering.machine, pointcut, code.code(), code.template());
  }

  private Advice.Probe probe(Pointcut.Probe probe) {
    boolean isTest = weaving.tests().contains(probe.value().span());
    PatternMatcher type = test(probe.value().span());
    PatternMatcher value = lowering.patterns.lower(probe.value(), false);
    PatternMatcher name = lowering.patterns.lower(probe.name(), false);
    return (call, frame) ->
        (type.match(call.type(), frame) || !isTest)
            && value.match(call.value(), frame)
            && name.match(call.function().name(), frame);
  }

  Node pointcut(Pointcut pointcut) {
    if (pointcut instanceof Pointcut.Value value) {
      return lowering.lower(value.variable(), false);
    } else if (pointcut instanceof Pointcut.Except except) {
      Node kept = pointcut(except.kept());
      Node removed = pointcut(except.removed());
      return frame ->
          ((PointcutValue) kept.eval(frame)).except((PointcutValue) removed.eval(frame));
    }
    PointcutValue fixed =
        pointcut instanceof Pointcut.Named named
            ? new PointcutValue(
                named.functions().stream()
                    .map(name -> ((Symbol.Variable) lowering.code.symbolOf(name)).binder().span())
                    .collect(Collectors.toSet()),
                false)
            : PointcutValue.ANY;
    return frame -> fixed;
  }

  Node typecase(Expr.Typecase expr, boolean tail) {
    Node subject = lowering.lower(expr.subject(), false);
    List<PatternMatcher> tests = new ArrayList<>();
    for (Expr.TypeArm arm : expr.arms()) {
      PatternMatcher fits =
          arm.type() == null ? (type, frame) -> true : test(arm.variable().span());
      PatternMatcher variable = lowering.variables.declare(arm.variable(), false);
      tests.add(
          (type, frame) -> fits.match(type, frame) && variable.match(subject.eval(frame), frame));
    }
    return ExpressionLowering.firstMatching(
        type(weaving.formAt(expr.span())),
        tests,
        expr.arms().stream().map(arm -> lowering.lower(arm.body(), tail)).toList());
  }

  Node stackcase(Expr.Stackcase expr, boolean tail) {
    return ExpressionLowering.firstMatching(
        lowering.lower(expr.subject(), false),
        expr.arms().stream().map(this::frames).toList(),
        expr.arms().stream().map(arm -> lowering.lower(arm.body(), tail)).toList());
  }

  private PatternMatcher frames(Expr.StackArm arm) {
    List<Advice.Probe> frames =
        arm.frames().stream()
            .map(written -> written.map(this::frame).orElse((call, frame) -> true))
            .toList();
    PatternMatcher rest =
        arm.rest() == null
            ? (stack, frame) -> ((CallStack) stack).isEmpty()
            : lowering.patterns.lower(arm.rest(), false);
    return (value, frame) -> {
      CallStack stack = (CallStack) value;
      for (Advice.Probe probe : frames) {
        if (stack.isEmpty() || !probe.match(stack.top(), frame)) {
          return false;
        }
        stack = stack.rest();
      }
      return rest.match(stack, frame);
    };
  }

  private Advice.Probe frame(Pointcut.Probe written) {
    Node pointcut = pointcut(written.pointcut());
    Advice.Probe probe = probe(written);
    return (call, frame) ->
        ((PointcutValue) pointcut.eval(frame)).contains(call.function())
            && probe.match(call, frame);
  }
}
