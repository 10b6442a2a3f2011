package coda.vm.exec;

import static coda.vm.exec.LocalVariables.DEPTH;
import static coda.vm.exec.LocalVariables.MACHINE;
import static coda.vm.exec.Representation.BOXED;

import coda.context.Span;
import coda.vm.exec.Assembler.Local;
import coda.vm.exec.ClassCompiler.Version;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;

/**
 * Compiles calls. A call of a top-level function is a direct call of its method. So is one that the
 * interpreter has seen go to some function, behind a test that it still does: a monomorphic inline
 * cache. Each counts its step and its depth, and records its place, as the interpreter would.
 */
final class CallCompiler {
  private final MethodCompiler method;
  private final Assembler code;
  private final LocalVariables locals;

  CallCompiler(MethodCompiler method) {
    this.method = method;
    this.code = method.code;
    this.locals = method.locals;
  }

  /** Compiles a self tail call to a jump. Recursion is monomorphic, so each argument fits. */
  void loop(Node node) {
    Deque<Local> changed = new ArrayDeque<>();
    Node rest = node;
    while (rest instanceof SelfTailCall.Argument argument) {
      Local parameter = locals.parameters.get(argument.slot() - 1);
      method.push(argument.value(), parameter.representation());
      changed.push(parameter);
      rest = argument.rest();
    }
    changed.forEach(code::store);
    SelfTailCall call = (SelfTailCall) rest;
    recordSite(call.site());
    step(call.routine());
    code.jump(Opcodes.GOTO, method.start);
  }

  void call(CallNode call, Representation wanted) {
    int count = call.arguments.size();
    FunctionValue known = (FunctionValue) method.analysis.constant(call.function);
    method.push(call.function, BOXED);
    Local callee = locals.keep(BOXED);
    Label end = new Label();
    if (count > (known == null ? 1 : known.arity)) {
      interpretIfOverApplied(call, callee, wanted, end);
    }
    method.branch(
        () -> {
          List<Local> arguments = new ArrayList<>();
          call.arguments.forEach(argument -> arguments.add(method.keep(argument)));
          recordSite(call.site);
          apply(call, known, callee, arguments, wanted, end);
        });
    code.mark(end);
  }

  /** A function that takes fewer arguments must run before the others are computed. */
  private void interpretIfOverApplied(
      CallNode call, Local callee, Representation wanted, Label end) {
    Label takesAll = new Label();
    code.load(callee);
    code.invoke(Intrinsics.class, "arity");
    code.push(call.arguments.size());
    code.jump(Opcodes.IF_ICMPGE, takesAll);
    code.constant(call, CallNode.class);
    code.load(callee);
    method.branch(locals::spill);
    code.invoke(CallNode.class, "applyInParts");
    code.convert(BOXED, wanted);
    code.jump(Opcodes.GOTO, end);
    code.mark(takesAll);
  }

  private void apply(
      CallNode call,
      @Nullable FunctionValue known,
      Local callee,
      List<Local> arguments,
      Representation wanted,
      Label end) {
    Version version =
        known instanceof FunctionValue.Closure closure
            ? directVersion(closure.routine, closure.captured, arguments, call.tail)
            : directVersion(call.firstCallee, null, arguments, call.tail);
    if (version == null) {
      indirect(callee, arguments, call.tail, wanted);
    } else if (known instanceof FunctionValue.Closure closure) {
      direct(
          version,
          () -> code.constant(closure.captured, Object[].class),
          arguments,
          call.tail,
          wanted);
    } else {
      Label other = new Label();
      code.load(callee);
      code.constant(version.routine(), Routine.class);
      code.invoke(Intrinsics.class, "runs");
      code.jump(Opcodes.IFEQ, other);
      Runnable captured =
          () -> {
            code.load(callee);
            code.invoke(Intrinsics.class, "captured");
          };
      direct(version, captured, arguments, call.tail, wanted);
      code.jump(Opcodes.GOTO, end);
      code.mark(other);
      indirect(callee, arguments, call.tail, wanted);
    }
  }

  /**
   * Returns the method to call directly, if there is one. A tail call can be direct if the callee
   * makes none in turn, for then a loop of tail calls still takes no stack.
   */
  private @Nullable Version directVersion(
      @Nullable Routine routine,
      Object @Nullable [] captured,
      List<Local> arguments,
      boolean tail) {
    if (routine == null || routine.arity != arguments.size()) {
      return null;
    }
    Version version =
        method.owner.version(
            routine, captured, arguments.stream().map(Local::representation).toList());
    return version == null || (tail && !version.isSelfContained()) ? null : version;
  }

  private void direct(
      Version version,
      Runnable captured,
      List<Local> arguments,
      boolean tail,
      Representation wanted) {
    if (!version.isSelfContained()) {
      code.load(MACHINE);
      code.machineField(Opcodes.GETFIELD, "dlets", DletBinding[].class);
    }
    code.load(MACHINE);
    code.load(DEPTH);
    if (!tail) {
      code.invoke(Machine.class, "deeper");
    }
    step(version.routine());
    captured.run();
    arguments.forEach(code::load);
    code.invoke(version);
    if (!version.isSelfContained()) {
      code.load(DEPTH);
      code.load(MACHINE);
      code.invoke(Intrinsics.class, "endCall");
    }
    code.convert(version.result(), wanted);
  }

  private void indirect(Local callee, List<Local> arguments, boolean tail, Representation wanted) {
    locals.spillDepth();
    code.load(callee);
    code.load(callee);
    code.push(arguments.size());
    code.invoke(Intrinsics.class, "frameFor");
    for (int i = 0; i < arguments.size(); i++) {
      Local argument = arguments.get(i);
      code.setItem(i + 1, () -> code.load(argument, BOXED));
    }
    code.push(arguments.size());
    code.push(tail);
    code.load(MACHINE);
    code.invoke(Intrinsics.class, "apply");
    code.convert(BOXED, wanted);
  }

  private void recordSite(@Nullable Span site) {
    if (site != null) {
      code.load(MACHINE);
      code.constant(site, Span.class);
      code.machineField(Opcodes.PUTFIELD, "lastCallSite", Span.class);
    }
  }

  private void step(Routine routine) {
    code.load(MACHINE);
    code.constant(routine, Routine.class);
    code.invoke(Intrinsics.class, "step");
  }
}
