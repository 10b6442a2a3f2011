package coda.vm.lower;

import coda.lang.core.Binder;
import coda.lang.core.CoreExpr;
import coda.lang.core.CoreStatement;
import coda.lang.core.JoinPoint;
import coda.vm.exec.AdvisedBody;
import coda.vm.exec.ClosureTemplate;
import coda.vm.exec.FunctionValue;
import coda.vm.exec.Node;
import coda.vm.exec.PatternMatcher;
import coda.vm.exec.Routine;
import coda.vm.exec.VariationValue;
import coda.vm.values.Values;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Closure conversion for functions and variations. Closures are flat: each copies the values of its
 * free variables into an array when it is made.
 */
final class ClosureLowering {
  /**
   * The call stack is kept as a dynamically scoped parameter, so that a return restores it. No
   * source can write this name.
   */
  private static final String CALL_STACK = "call stack";

  /**
   * Makes a closure around an array of captured values. The array can be filled in afterwards, so
   * that a closure can capture itself.
   */
  private record Allocator(Function<Object[], Object> allocate, ClosureTemplate template) {}

  /** A function of a {@code let rec} whose body is being lowered. */
  private record RecursiveFunction(Binder name, int arity, Routine routine, FrameLayout frame) {}

  private final Lowering lowering;
  private @Nullable RecursiveFunction current;

  ClosureLowering(Lowering lowering) {
    this.lowering = lowering;
  }

  Node lower(CoreExpr.Closure closure) {
    Allocator allocator = allocator(closure, null);
    return (frame, machine) -> allocator.allocate.apply(allocator.template.capture(frame, machine));
  }

  /** Back-patching: all the closures are made and stored first, and only then do they capture. */
  Node lowerRecursive(CoreStatement.LetRec let, boolean isGlobal) {
    List<PatternMatcher> stores =
        let.bindings().stream()
            .map(each -> lowering.variables.declare(each.binder(), isGlobal))
            .toList();
    List<Allocator> allocators =
        let.bindings().stream().map(each -> allocator(each.value(), each.binder())).toList();
    return (frame, machine) -> {
      Object[][] captured = new Object[allocators.size()][];
      for (int i = 0; i < captured.length; i++) {
        captured[i] = new Object[allocators.get(i).template.captures().size()];
        stores.get(i).match(allocators.get(i).allocate.apply(captured[i]), frame, machine);
      }
      for (int i = 0; i < captured.length; i++) {
        allocators.get(i).template.captureInto(captured[i], frame, machine);
      }
      return Values.UNIT;
    };
  }

  /**
   * Returns the routine of the function being lowered if a call is of that function itself, from
   * its own frame and with all its arguments. Otherwise returns null.
   */
  @Nullable Routine selfCallTarget(CoreExpr.Call call) {
    RecursiveFunction self = current;
    return self != null
            && self.frame == lowering.variables.frame()
            && self.arity == call.arguments().size()
            && call.function() instanceof CoreExpr.Variable callee
            && callee.binder().equals(self.name)
        ? self.routine
        : null;
  }

  private Allocator allocator(CoreExpr.Closure closure, @Nullable Binder recursiveName) {
    return closure instanceof CoreExpr.Lambda lambda
        ? function(lambda, recursiveName)
        : variation((CoreExpr.Variation) closure);
  }

  private Allocator function(CoreExpr.Lambda lambda, @Nullable Binder recursiveName) {
    int arity = lambda.parameters().size();
    Routine routine = new Routine(new Node.Literal(Values.UNIT));
    JoinPoint joinPoint = lambda.joinPoint();
    RecursiveFunction outer = current;
    VariableResolver.Framed<Node> body =
        lowering.variables.inNewFrame(
            () -> {
              FrameLayout frame = lowering.variables.frame();
              lambda.parameters().forEach(frame::declare);
              // Advice reads the frame after the body has run, so a self call must not reuse it.
              current =
                  recursiveName == null || joinPoint != null
                      ? null
                      : new RecursiveFunction(recursiveName, arity, routine, frame);
              Node code = lowering.lower(lambda.body(), true);
              return joinPoint == null ? code : advised(joinPoint, arity, code);
            });
    current = outer;
    routine.define(body.code(), arity, body.template().frameSize());
    return new Allocator(captured -> new FunctionValue.Closure(routine, captured), body.template());
  }

  private Node advised(JoinPoint joinPoint, int arity, Node body) {
    return new AdvisedBody(
        joinPoint,
        arity,
        lowering.type(joinPoint.argument()),
        lowering.type(joinPoint.result()),
        body,
        joinPoint.recordsCall() ? lowering.parameterIndex(CALL_STACK) : AdvisedBody.NO_STACK);
  }

  private Allocator variation(CoreExpr.Variation variation) {
    Binder continuation = variation.continuation();
    VariableResolver.Framed<VariationValue.Code> block =
        lowering.variables.inNewFrame(
            () ->
                new VariationValue.Code(
                    lowering.patterns.lower(variation.parameter(), false),
                    continuation == null ? 0 : lowering.variables.frame().declare(continuation),
                    lowering.lowerCases(variation.cases(), true)));
    return new Allocator(
        captured -> new VariationValue.Cases(block.code(), block.template(), captured),
        block.template());
  }
}
