package coda.cli.packaging;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Writes out the {@code equals} and {@code hashCode} that javac leaves to {@link
 * java.lang.runtime.ObjectMethods}. The hash codes are the same, so no table changes its order.
 */
final class RecordMethods extends ClassVisitor {
  RecordMethods(ClassVisitor next) {
    super(Opcodes.ASM9, next);
  }

  @Override
  public MethodVisitor visitMethod(
      int access,
      String name,
      String descriptor,
      @Nullable String signature,
      String @Nullable [] exceptions) {
    MethodVisitor code = super.visitMethod(access, name, descriptor, signature, exceptions);
    return new MethodVisitor(api, code) {
      @Override
      public void visitInvokeDynamicInsn(
          String method, String type, Handle bootstrap, Object... arguments) {
        if (!bootstrap.getOwner().equals("java/lang/runtime/ObjectMethods")
            || method.equals("toString")) {
          code.visitInvokeDynamicInsn(method, type, bootstrap, arguments);
          return;
        }
        // The instruction is all of its method, so its operands are the method's parameters.
        List<Handle> fields = Arrays.stream(arguments).skip(2).map(Handle.class::cast).toList();
        if (method.equals("equals")) {
          code.visitInsn(Opcodes.POP2);
          writeEquals(code, ((Type) arguments[0]).getInternalName(), fields);
        } else {
          code.visitInsn(Opcodes.POP);
          writeHashCode(code, fields);
        }
      }
    };
  }

  private static void writeHashCode(MethodVisitor code, List<Handle> fields) {
    code.visitInsn(Opcodes.ICONST_0);
    for (Handle field : fields) {
      code.visitIntInsn(Opcodes.BIPUSH, 31);
      code.visitInsn(Opcodes.IMUL);
      load(code, 0, field);
      Type type = Type.getType(field.getDesc());
      if (Boxing.isPrimitive(type)) {
        callStatic(code, Boxing.wrapperOf(type).getInternalName(), "hashCode", "(" + type + ")I");
      } else {
        callStatic(code, "java/util/Objects", "hashCode", "(Ljava/lang/Object;)I");
      }
      code.visitInsn(Opcodes.IADD);
    }
  }

  /** Compares the last field first, as the JDK does. */
  private static void writeEquals(MethodVisitor code, String record, List<Handle> fields) {
    Label equal = new Label();
    Label different = new Label();
    code.visitVarInsn(Opcodes.ALOAD, 0);
    code.visitVarInsn(Opcodes.ALOAD, 1);
    code.visitJumpInsn(Opcodes.IF_ACMPEQ, equal);
    code.visitVarInsn(Opcodes.ALOAD, 1);
    code.visitTypeInsn(Opcodes.INSTANCEOF, record);
    code.visitJumpInsn(Opcodes.IFEQ, different);
    for (int i = fields.size() - 1; i >= 0; i--) {
      load(code, 0, fields.get(i));
      load(code, 1, fields.get(i));
      Type type = Type.getType(fields.get(i).getDesc());
      if (Boxing.isPrimitive(type)) {
        callStatic(
            code, Boxing.wrapperOf(type).getInternalName(), "compare", "(" + type + type + ")I");
        code.visitJumpInsn(Opcodes.IFNE, different);
      } else {
        callStatic(code, "java/util/Objects", "equals", "(Ljava/lang/Object;Ljava/lang/Object;)Z");
        code.visitJumpInsn(Opcodes.IFEQ, different);
      }
    }
    place(code, equal);
    code.visitInsn(Opcodes.ICONST_1);
    code.visitInsn(Opcodes.IRETURN);
    place(code, different);
    code.visitInsn(Opcodes.ICONST_0);
  }

  private static void place(MethodVisitor code, Label label) {
    code.visitLabel(label);
    code.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
  }

  private static void load(MethodVisitor code, int parameter, Handle field) {
    code.visitVarInsn(Opcodes.ALOAD, parameter);
    code.visitTypeInsn(Opcodes.CHECKCAST, field.getOwner());
    code.visitFieldInsn(Opcodes.GETFIELD, field.getOwner(), field.getName(), field.getDesc());
  }

  private static void callStatic(MethodVisitor code, String owner, String name, String descriptor) {
    code.visitMethodInsn(Opcodes.INVOKESTATIC, owner, name, descriptor, false);
  }
}
