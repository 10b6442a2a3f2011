package coda.cli.packaging;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * A lambda or a method reference, and the class that {@link java.lang.invoke.LambdaMetafactory}
 * would make for it.
 *
 * @param factory takes the captured values, and returns the interface
 * @param method the name of the interface's method
 * @param erased the type of that method
 * @param instantiated its type at this site
 * @param body is called with the captured values, and then the arguments
 */
record LambdaSite(
    String className, Type factory, String method, Type erased, Type instantiated, Handle body) {
  /** The name of the static method that takes the place of the instruction. */
  static final String FACTORY = "capture$";

  private static final String OBJECT = "java/lang/Object";

  /** Tells whether it needs no conversions but those of {@link Boxing}. */
  boolean isPlain() {
    Type[] arguments = instantiated.getArgumentTypes();
    return body.getTag() != Opcodes.H_INVOKESPECIAL
        && IntStream.range(0, arguments.length)
            .allMatch(i -> Boxing.canConvert(arguments[i], parameterOfBody(i)))
        && (discardsResult() || Boxing.canConvert(resultOfBody(), erased.getReturnType()));
  }

  byte[] classFile(String nestHost) {
    ClassWriter file = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    file.visit(
        Opcodes.V17,
        Opcodes.ACC_FINAL | Opcodes.ACC_SUPER | Opcodes.ACC_SYNTHETIC,
        className,
        null,
        OBJECT,
        new String[] {factory.getReturnType().getInternalName()});
    file.visitNestHost(nestHost);
    writeConstructor(file);
    writeFactory(file);
    writeMethod(file);
    return file.toByteArray();
  }

  private void writeConstructor(ClassWriter file) {
    MethodVisitor code = file.visitMethod(Opcodes.ACC_PRIVATE, "<init>", constructor(), null, null);
    code.visitVarInsn(Opcodes.ALOAD, 0);
    code.visitMethodInsn(Opcodes.INVOKESPECIAL, OBJECT, "<init>", "()V", false);
    Type[] captured = factory.getArgumentTypes();
    for (int i = 0, slot = 1; i < captured.length; slot += captured[i++].getSize()) {
      String type = captured[i].getDescriptor();
      file.visitField(Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL, "captured" + i, type, null, null);
      code.visitVarInsn(Opcodes.ALOAD, 0);
      code.visitVarInsn(captured[i].getOpcode(Opcodes.ILOAD), slot);
      code.visitFieldInsn(Opcodes.PUTFIELD, className, "captured" + i, type);
    }
    end(code, Type.VOID_TYPE);
  }

  /** A lambda that captures nothing has one instance. */
  private void writeFactory(ClassWriter file) {
    MethodVisitor code =
        file.visitMethod(Opcodes.ACC_STATIC, FACTORY, factory.getDescriptor(), null, null);
    if (factory.getArgumentCount() > 0) {
      construct(code);
    } else {
      String type = factory.getReturnType().getDescriptor();
      file.visitField(Opcodes.ACC_STATIC | Opcodes.ACC_FINAL, "INSTANCE", type, null, null);
      MethodVisitor initializer =
          file.visitMethod(Opcodes.ACC_STATIC, "<clinit>", "()V", null, null);
      construct(initializer);
      initializer.visitFieldInsn(Opcodes.PUTSTATIC, className, "INSTANCE", type);
      end(initializer, Type.VOID_TYPE);
      code.visitFieldInsn(Opcodes.GETSTATIC, className, "INSTANCE", type);
    }
    end(code, factory.getReturnType());
  }

  private void construct(MethodVisitor code) {
    code.visitTypeInsn(Opcodes.NEW, className);
    code.visitInsn(Opcodes.DUP);
    Type[] captured = factory.getArgumentTypes();
    for (int i = 0, slot = 0; i < captured.length; slot += captured[i++].getSize()) {
      code.visitVarInsn(captured[i].getOpcode(Opcodes.ILOAD), slot);
    }
    code.visitMethodInsn(Opcodes.INVOKESPECIAL, className, "<init>", constructor(), false);
  }

  private void writeMethod(ClassWriter file) {
    MethodVisitor code =
        file.visitMethod(Opcodes.ACC_PUBLIC, method, erased.getDescriptor(), null, null);
    if (body.getTag() == Opcodes.H_NEWINVOKESPECIAL) {
      code.visitTypeInsn(Opcodes.NEW, body.getOwner());
      code.visitInsn(Opcodes.DUP);
    }
    Type[] captured = factory.getArgumentTypes();
    for (int i = 0; i < captured.length; i++) {
      code.visitVarInsn(Opcodes.ALOAD, 0);
      code.visitFieldInsn(Opcodes.GETFIELD, className, "captured" + i, captured[i].getDescriptor());
    }
    Type[] arguments = erased.getArgumentTypes();
    Type[] actual = instantiated.getArgumentTypes();
    for (int i = 0, slot = 1; i < arguments.length; slot += arguments[i++].getSize()) {
      code.visitVarInsn(arguments[i].getOpcode(Opcodes.ILOAD), slot);
      Boxing.convert(code, arguments[i], actual[i]);
      if (Boxing.isPrimitive(actual[i]) || Boxing.isPrimitive(parameterOfBody(i))) {
        Boxing.convert(code, actual[i], parameterOfBody(i));
      }
    }
    code.visitMethodInsn(
        callOpcode(), body.getOwner(), body.getName(), body.getDesc(), body.isInterface());
    if (!discardsResult()) {
      Boxing.convert(code, resultOfBody(), erased.getReturnType());
    }
    end(code, erased.getReturnType());
  }

  private int callOpcode() {
    return switch (body.getTag()) {
      case Opcodes.H_INVOKESTATIC -> Opcodes.INVOKESTATIC;
      case Opcodes.H_INVOKEINTERFACE -> Opcodes.INVOKEINTERFACE;
      case Opcodes.H_NEWINVOKESPECIAL -> Opcodes.INVOKESPECIAL;
      default -> Opcodes.INVOKEVIRTUAL;
    };
  }

  /** Returns the type at which the body takes an argument of the interface's method. */
  private Type parameterOfBody(int argument) {
    List<Type> parameters = new ArrayList<>(List.of(Type.getArgumentTypes(body.getDesc())));
    if (body.getTag() == Opcodes.H_INVOKEVIRTUAL || body.getTag() == Opcodes.H_INVOKEINTERFACE) {
      parameters.add(0, Type.getObjectType(body.getOwner()));
    }
    return parameters.get(factory.getArgumentCount() + argument);
  }

  private Type resultOfBody() {
    return body.getTag() == Opcodes.H_NEWINVOKESPECIAL
        ? Type.getObjectType(body.getOwner())
        : Type.getReturnType(body.getDesc());
  }

  private boolean discardsResult() {
    return erased.getReturnType().equals(Type.VOID_TYPE);
  }

  private String constructor() {
    return Type.getMethodDescriptor(Type.VOID_TYPE, factory.getArgumentTypes());
  }

  private static void end(MethodVisitor code, Type result) {
    code.visitInsn(result.getOpcode(Opcodes.IRETURN));
    code.visitMaxs(0, 0);
  }
}
