package coda.vm.exec;

import static coda.vm.exec.Representation.BOXED;
import static coda.vm.exec.Representation.INT;

import coda.vm.exec.Assembler.Local;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;

/**
 * Compiles patterns to tests and jumps. One that has no translation is handed to the interpreter.
 */
@SuppressWarnings("ReferenceEquality")
final class PatternCompiler {
  private final MethodCompiler method;
  private final Assembler code;

  PatternCompiler(MethodCompiler method) {
    this.method = method;
    this.code = method.code;
  }

  /** Tells whether a pattern surely tests no type, and so teaches its arm nothing about types. */
  static boolean isOnValues(PatternMatcher pattern) {
    if (pattern instanceof PatternMatcher.Both both) {
      return isOnValues(both.first()) && isOnValues(both.second());
    } else if (pattern instanceof PatternMatcher.Cell cell) {
      return isOnValues(cell.head()) && isOnValues(cell.tail());
    } else if (pattern instanceof PatternMatcher.Item item) {
      return isOnValues(item.pattern());
    } else if (pattern instanceof PatternMatcher.Tagged tagged) {
      return isOnValues(tagged.payload());
    } else if (pattern instanceof FieldNodes.Test field) {
      return isOnValues(field.pattern());
    }
    return pattern == PatternMatcher.ANYTHING
        || pattern == PatternMatcher.EMPTY_LIST
        || pattern instanceof PatternMatcher.Store
        || pattern instanceof PatternMatcher.Equal
        || pattern instanceof PatternMatcher.When
        || pattern instanceof DispatchNodes.Holds;
  }

  /** Binds the variables of a pattern, or jumps if the subject does not match. */
  void test(PatternMatcher pattern, Local subject, Label mismatch) {
    if (pattern instanceof PatternMatcher.Store store) {
      method.locals.bind(store.slot(), subject);
    } else if (pattern instanceof PatternMatcher.Both both) {
      test(both.first(), subject, mismatch);
      test(both.second(), subject, mismatch);
    } else if (pattern instanceof PatternMatcher.When when) {
      method.jumpUnless(when.condition(), mismatch);
    } else if (pattern instanceof PatternMatcher.Equal equal) {
      equal(equal, subject, mismatch);
    } else if (pattern instanceof PatternMatcher.Item item) {
      code.load(subject, BOXED);
      code.op(Opcodes.CHECKCAST, Object[].class);
      code.item(item.index());
      testTop(item.pattern(), mismatch);
    } else if (pattern instanceof FieldNodes.Test field) {
      code.load(subject, BOXED);
      method.field(field.position());
      testTop(field.pattern(), mismatch);
    } else if (pattern == PatternMatcher.EMPTY_LIST) {
      part(subject, "isEmpty");
      code.jump(Opcodes.IFEQ, mismatch);
    } else if (pattern instanceof PatternMatcher.Cell cell) {
      part(subject, "isEmpty");
      code.jump(Opcodes.IFNE, mismatch);
      part(subject, "head");
      testTop(cell.head(), mismatch);
      part(subject, "tail");
      testTop(cell.tail(), mismatch);
    } else if (pattern instanceof PatternMatcher.Tagged tagged) {
      part(subject, "tag");
      code.push(tagged.tag());
      code.jump(Opcodes.IF_ICMPNE, mismatch);
      part(subject, "payload");
      testTop(tagged.payload(), mismatch);
    } else if (pattern instanceof DispatchNodes.Holds holds && !holds.guarded().usesFrame()) {
      code.constant(holds.guarded(), GuardedBody.class);
      code.load(LocalVariables.MACHINE);
      code.invoke(GuardedBody.class, "chooseWithoutFrame");
      code.jump(Opcodes.IFEQ, mismatch);
    } else if (pattern != PatternMatcher.ANYTHING) {
      code.constant(pattern, PatternMatcher.class);
      code.load(subject, BOXED);
      method.locals.spill();
      code.invoke(PatternMatcher.class, "match");
      code.jump(Opcodes.IFEQ, mismatch);
    }
  }

  private void equal(PatternMatcher.Equal equal, Local subject, Label mismatch) {
    if (equal.literal() instanceof Long number) {
      code.load(subject, INT);
      code.push(number);
      code.op(Opcodes.LCMP);
      code.jump(Opcodes.IFNE, mismatch);
    } else {
      code.constant(equal, PatternMatcher.Equal.class);
      code.load(subject, BOXED);
      code.invoke(PatternMatcher.Equal.class, "isLiteral");
      code.jump(Opcodes.IFEQ, mismatch);
    }
  }

  private void part(Local subject, String intrinsic) {
    code.load(subject, BOXED);
    code.invoke(Intrinsics.class, intrinsic);
  }

  private void testTop(PatternMatcher pattern, Label mismatch) {
    test(pattern, method.locals.keep(BOXED), mismatch);
  }
}
