package coda.cli.packaging;

import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** The conversions between a lambda's types: a cast, boxing or unboxing, but no widening. */
final class Boxing {
  private static final Type OBJECT = Type.getType(Object.class);

  private Boxing() {}

  static boolean isPrimitive(Type type) {
    return type.getSort() < Type.ARRAY;
  }

  static Type wrapperOf(Type primitive) {
    return Type.getType(
        switch (primitive.getSort()) {
          case Type.BOOLEAN -> Boolean.class;
          case Type.CHAR -> Character.class;
          case Type.BYTE -> Byte.class;
          case Type.SHORT -> Short.class;
          case Type.INT -> Integer.class;
          case Type.FLOAT -> Float.class;
          case Type.LONG -> Long.class;
          case Type.DOUBLE -> Double.class;
          default -> Void.class;
        });
  }

  static boolean canConvert(Type from, Type to) {
    return !isPrimitive(to) || from.equals(to) || from.equals(wrapperOf(to));
  }

  /** Converts the value on top of the stack. */
  static void convert(MethodVisitor code, Type from, Type to) {
    if (from.equals(to)) {
      return;
    }
    if (isPrimitive(from)) {
      Type wrapper = wrapperOf(from);
      code.visitMethodInsn(
          Opcodes.INVOKESTATIC,
          wrapper.getInternalName(),
          "valueOf",
          "(" + from + ")" + wrapper,
          false);
    } else if (isPrimitive(to)) {
      code.visitMethodInsn(
          Opcodes.INVOKEVIRTUAL,
          from.getInternalName(),
          to.getClassName() + "Value",
          "()" + to,
          false);
    } else if (!to.equals(OBJECT)) {
      code.visitTypeInsn(Opcodes.CHECKCAST, to.getInternalName());
    }
  }
}
