package coda.vm.exec;

import static coda.vm.exec.Representation.BOOL;
import static coda.vm.exec.Representation.BOXED;
import static coda.vm.exec.Representation.FLOAT;
import static coda.vm.exec.Representation.INT;

import coda.context.Span;
import coda.lang.code.Symbol;
import coda.vm.exec.Assembler.Local;
import java.util.List;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;

/**
 * Compiles the tree of one routine to a JVM method. Each node is compiled for the representation
 * that its parent wants, so a number is boxed only where it is stored in data. A node that has no
 * translation here is handed to the interpreter.
 */
final class MethodCompiler {
  final ClassCompiler owner;
  final Assembler code;
  final LocalVariables locals;
  final TreeAnalysis analysis;

  /** Where a self tail call jumps to. */
  final Label start = new Label();

  private final ClassCompiler.Version version;
  private final PatternCompiler patterns;
  private final CallCompiler calls;

  MethodCompiler(ClassCompiler owner, ClassCompiler.Version version, Assembler code) {
    this.owner = owner;
    this.version = version;
    this.code = code;
    this.locals = new LocalVariables(code, version);
    this.analysis = new TreeAnalysis(locals::representation, version.captured());
    this.patterns = new PatternCompiler(this);
    this.calls = new CallCompiler(this);
  }

  void compile() {
    code.mark(start);
    push(version.routine().tree, version.result());
    code.finish(version.result());
  }

  /** Pushes the value of a node, which must be of a type that can be held as wanted. */
  void push(Node node, Representation wanted) {
    Object constant = analysis.constant(node);
    if (constant != null) {
      constant(constant, wanted);
    } else if (node instanceof Node.Slot slot) {
      locals.read(slot.index(), wanted);
    } else if (node instanceof Node.Sequence sequence) {
      run(sequence.first());
      push(sequence.second(), wanted);
    } else if (node instanceof Node.If choice) {
      choose(
          choice.condition(),
          () -> push(choice.then(), wanted),
          () -> push(choice.otherwise(), wanted));
    } else if (node instanceof Node.Match match) {
      match(match, wanted);
    } else if (node instanceof OperatorNodes.Arithmetic arithmetic) {
      arithmetic(arithmetic, wanted);
    } else if (node instanceof OperatorNodes.Negation negation) {
      negation(negation, wanted);
    } else if (node instanceof OperatorNodes.Comparison) {
      choose(node, () -> constant(true, wanted), () -> constant(false, wanted));
    } else if (node instanceof CallNode call) {
      calls.call(call, wanted);
    } else if (node instanceof SelfTailCall || node instanceof SelfTailCall.Argument) {
      calls.loop(node);
    } else {
      pushObject(node);
      code.convert(BOXED, wanted);
    }
  }

  /** Computes a node into a variable, unboxed if it can be. */
  Local keep(Node node) {
    Representation representation = analysis.representation(node);
    push(node, representation);
    return locals.keep(representation);
  }

  private void constant(Object value, Representation wanted) {
    if (wanted != BOXED && Representation.of(value) == wanted) {
      code.push(value);
    } else {
      code.constant(value, Object.class);
      code.convert(BOXED, wanted);
    }
  }

  /** Runs a node for its effect. */
  private void run(Node node) {
    if (node instanceof Node.Sequence sequence) {
      run(sequence.first());
      run(sequence.second());
    } else if (node instanceof Node.Let let) {
      Label mismatch = new Label();
      patterns.test(let.pattern(), keep(let.value()), mismatch);
      unreachable(mismatch);
    } else {
      push(node, BOXED);
      code.op(Opcodes.POP);
    }
  }

  /** Places a label that a well-typed program never jumps to. */
  private void unreachable(Label label) {
    Label after = new Label();
    code.jump(Opcodes.GOTO, after);
    code.mark(label);
    fail();
    code.mark(after);
  }

  private void fail() {
    code.invoke(Intrinsics.class, "noMatch");
    code.op(Opcodes.ATHROW);
  }

  private void pushObject(Node node) {
    if (node instanceof Node.Captured captured) {
      code.load(LocalVariables.CAPTURED);
      code.item(captured.index());
    } else if (node instanceof Node.Tuple tuple) {
      code.newArray(tuple.size());
      fill(tuple.items());
    } else if (node instanceof Node.Prepend prepend) {
      push(prepend.head(), BOXED);
      push(prepend.tail(), BOXED);
      code.invoke(Intrinsics.class, "prepend");
    } else if (node instanceof Node.Construct construct) {
      code.constant(construct.constructor(), Symbol.Constructor.class);
      push(construct.payload(), BOXED);
      code.invoke(Intrinsics.class, "construct");
    } else if (node instanceof FieldNodes.Build build) {
      code.constant(build.labels(), List.class);
      code.newArray(build.labels().size());
      fill(build.fields());
      code.invoke(Intrinsics.class, "record");
    } else if (node instanceof FieldNodes.Select select) {
      push(select.record(), BOXED);
      field(select.position());
    } else if (node instanceof FieldNodes.Extend extend) {
      extend(extend);
    } else if (node instanceof InstantiateNode use && use.readsOnlyCaptures) {
      instance(use);
    } else {
      interpret(node);
    }
  }

  private void extend(FieldNodes.Extend extend) {
    code.constant(extend, FieldNodes.Extend.class);
    push(extend.record(), BOXED);
    position(extend.position());
    push(extend.value(), BOXED);
    List<String> shape = extend.seen().labels;
    if (shape != null) {
      code.constant(shape, List.class);
      code.push(shape.size());
    }
    code.invoke(FieldNodes.Extend.class, shape == null ? "apply" : "applyExpecting");
  }

  private void interpret(Node node) {
    code.constant(node, Node.class);
    locals.spill();
    code.invoke(Node.class, "eval");
  }

  /** Looks in the inline cache, and leaves a miss to the interpreter. */
  private void instance(InstantiateNode use) {
    Label hit = new Label();
    code.constant(use, InstantiateNode.class);
    push(use.generic, BOXED);
    code.load(LocalVariables.CAPTURED);
    code.invoke(InstantiateNode.class, "cachedFor");
    code.op(Opcodes.DUP);
    code.jump(Opcodes.IFNONNULL, hit);
    code.op(Opcodes.POP);
    branch(() -> interpret(use));
    code.mark(hit);
  }

  private void fill(ItemsNode items) {
    if (items instanceof ItemsNode.Both both) {
      fill(both.first());
      fill(both.second());
    } else if (items instanceof ItemsNode.One one) {
      code.setItem(one.index(), () -> push(one.value(), BOXED));
    }
  }

  /** Replaces the record on top of the stack with one of its fields. */
  void field(FieldNodes.Position position) {
    position(position);
    code.invoke(Intrinsics.class, "field");
  }

  private void position(FieldNodes.Position position) {
    Integer known = analysis.offset(position);
    if (known != null) {
      code.push(known);
    } else if (position instanceof FieldNodes.Shifted shifted) {
      position(shifted.base());
      push(shifted.passed(), BOXED);
      code.invoke(Intrinsics.class, "shift");
    }
  }

  /** Compiles code that runs on some paths only, and so must leave no variable to the others. */
  void branch(Runnable compile) {
    LocalVariables.State before = locals.state;
    compile.run();
    locals.state = before;
  }

  private void choose(Node condition, Runnable then, Runnable otherwise) {
    Label no = new Label();
    Label end = new Label();
    jumpUnless(condition, no);
    branch(then);
    code.jump(Opcodes.GOTO, end);
    code.mark(no);
    branch(otherwise);
    code.mark(end);
  }

  private void match(Node.Match match, Representation wanted) {
    Local subject = keep(match.subject());
    Label end = new Label();
    for (MatchArms.One arm : analysis.arms(match)) {
      Label next = new Label();
      branch(
          () -> {
            patterns.test(arm.test(), subject, next);
            push(arm.body(), wanted);
          });
      code.jump(Opcodes.GOTO, end);
      code.mark(next);
    }
    fail();
    code.mark(end);
  }

  void jumpUnless(Node condition, Label target) {
    if (!(condition instanceof OperatorNodes.Comparison comparison)) {
      push(condition, BOOL);
      code.jump(Opcodes.IFEQ, target);
      return;
    }
    Representation known = analysis.ofBoth(comparison.right(), comparison.left());
    Representation operands = known == BOOL ? BOXED : known;
    push(comparison.left(), operands);
    push(comparison.right(), operands);
    if (operands == BOXED) {
      code.constant(comparison.span(), Span.class);
      code.invoke(OperatorNodes.class, "order");
    } else {
      code.op(operands == INT ? Opcodes.LCMP : Opcodes.DCMPL);
    }
    code.jump(opposite(comparison), target);
  }

  /** Returns the jump that is taken on the order of two values if a comparison is false. */
  private static int opposite(OperatorNodes.Comparison comparison) {
    if (comparison.ifLess() == comparison.ifGreater()) {
      return comparison.ifEqual() ? Opcodes.IFNE : Opcodes.IFEQ;
    } else if (comparison.ifLess()) {
      return comparison.ifEqual() ? Opcodes.IFGT : Opcodes.IFGE;
    }
    return comparison.ifEqual() ? Opcodes.IFLT : Opcodes.IFLE;
  }

  private void arithmetic(OperatorNodes.Arithmetic node, Representation wanted) {
    Representation operands = number(node, wanted);
    code.constant(node, OperatorNodes.Arithmetic.class);
    push(node.left(), operands);
    push(node.right(), operands);
    code.invoke(OperatorNodes.Arithmetic.class, operation(operands));
    code.convert(operands, wanted);
  }

  private void negation(OperatorNodes.Negation node, Representation wanted) {
    Representation operand = number(node, wanted);
    code.constant(node, OperatorNodes.Negation.class);
    push(node.operand(), operand);
    code.invoke(OperatorNodes.Negation.class, operation(operand));
    code.convert(operand, wanted);
  }

  /** Returns how to hold the operands of arithmetic, which have the type of its result. */
  private Representation number(Node node, Representation wanted) {
    Representation known = wanted == BOXED ? analysis.representation(node) : wanted;
    return known == BOOL ? BOXED : known;
  }

  private static String operation(Representation operands) {
    return operands == INT ? "onInts" : operands == FLOAT ? "onFloats" : "onBoxes";
  }
}
