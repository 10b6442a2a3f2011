package coda.vm.exec;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.Map;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Writes the instructions of one JVM method, and gives up if they are too many. */
final class Assembler {
  /** HotSpot never compiles a method of over 8,000 bytes, and an instruction takes about three. */
  private static final int MAX_INSTRUCTIONS = 2600;

  private static final ClassValue<Map<String, Method>> METHODS =
      new ClassValue<>() {
        @Override
        protected Map<String, Method> computeValue(Class<?> type) {
          Map<String, Method> byName = new HashMap<>();
          for (Method method : type.getDeclaredMethods()) {
            byName.put(method.getName(), method);
          }
          return byName;
        }
      };

  /** Ends the compilation of a method that is better left to the interpreter. */
  static final class TooLarge extends RuntimeException {
    TooLarge() {
      super(null, null, false, false);
    }
  }

  /** A variable of the JVM method. */
  record Local(int index, Representation representation) {}

  private final ClassCompiler owner;
  private final MethodVisitor method;
  private int instructions;

  Assembler(ClassCompiler owner, MethodVisitor method) {
    this.owner = owner;
    this.method = method;
    method.visitCode();
  }

  private MethodVisitor next() {
    if (++instructions > MAX_INSTRUCTIONS) {
      throw new TooLarge();
    }
    return method;
  }

  void op(int opcode) {
    next().visitInsn(opcode);
  }

  void op(int opcode, Class<?> type) {
    next().visitTypeInsn(opcode, Type.getInternalName(type));
  }

  void jump(int opcode, Label target) {
    next().visitJumpInsn(opcode, target);
  }

  void mark(Label label) {
    method.visitLabel(label);
  }

  /** Pushes a number or a bool, unboxed. */
  void push(Object primitive) {
    next().visitLdcInsn(primitive);
  }

  /** Pushes an object, which the JVM then knows to be constant. */
  void constant(Object value, Class<?> type) {
    next()
        .visitFieldInsn(
            Opcodes.GETSTATIC,
            ClassCompiler.NAME,
            owner.field(value, type),
            Type.getDescriptor(type));
  }

  void load(Local local) {
    next().visitVarInsn(local.representation.type().getOpcode(Opcodes.ILOAD), local.index);
  }

  void load(Local local, Representation wanted) {
    load(local);
    convert(local.representation, wanted);
  }

  void store(Local local) {
    next().visitVarInsn(local.representation.type().getOpcode(Opcodes.ISTORE), local.index);
  }

  /** Replaces the array on top of the stack with one of its items. */
  void item(int index) {
    push(index);
    op(Opcodes.AALOAD);
  }

  /** Stores what some code pushes into the array on top of the stack, which stays there. */
  void setItem(int index, Runnable value) {
    op(Opcodes.DUP);
    push(index);
    value.run();
    op(Opcodes.AASTORE);
  }

  void newArray(int length) {
    push(length);
    op(Opcodes.ANEWARRAY, Object.class);
  }

  /** Boxes or unboxes the top of the stack. */
  void convert(Representation from, Representation to) {
    if (from == to) {
      return;
    }
    if (from != Representation.BOXED) {
      String box = Type.getMethodDescriptor(Type.getType(from.box), from.type());
      next()
          .visitMethodInsn(
              Opcodes.INVOKESTATIC, Type.getInternalName(from.box), "valueOf", box, false);
    }
    if (to != Representation.BOXED) {
      op(Opcodes.CHECKCAST, to.box);
      invoke(to.box, to.held.getName() + "Value");
    }
  }

  void machineField(int opcode, String name, Class<?> type) {
    next()
        .visitFieldInsn(
            opcode, Type.getInternalName(Machine.class), name, Type.getDescriptor(type));
  }

  /** Calls the one method of a class that has some name. */
  void invoke(Class<?> type, String name) {
    Method target = requireNonNull(METHODS.get(type).get(name), name);
    int opcode =
        Modifier.isStatic(target.getModifiers())
            ? Opcodes.INVOKESTATIC
            : type.isInterface() ? Opcodes.INVOKEINTERFACE : Opcodes.INVOKEVIRTUAL;
    next()
        .visitMethodInsn(
            opcode,
            Type.getInternalName(type),
            name,
            Type.getMethodDescriptor(target),
            type.isInterface());
  }

  void invoke(ClassCompiler.Version version) {
    next()
        .visitMethodInsn(
            Opcodes.INVOKESTATIC, ClassCompiler.NAME, version.name(), version.descriptor(), false);
  }

  /** Returns the top of the stack, and ends the method. */
  void finish(Representation result) {
    op(result.type().getOpcode(Opcodes.IRETURN));
    method.visitMaxs(0, 0);
    method.visitEnd();
  }
}
