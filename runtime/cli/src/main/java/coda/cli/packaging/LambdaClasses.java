package coda.cli.packaging;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Replaces the lambdas of a jar by classes, and collects those. An unusual lambda is left as it is.
 */
final class LambdaClasses {
  private final Map<String, byte[]> classes = new LinkedHashMap<>();
  private final Map<String, List<String>> nests = new LinkedHashMap<>();

  /** Returns the new classes, by their internal names. */
  Map<String, byte[]> classes() {
    return classes;
  }

  /** Returns, for the host of each nest, the new classes that must join it. */
  Map<String, List<String>> nests() {
    return nests;
  }

  /** Returns a filter for one class. */
  ClassVisitor replacingIn(ClassVisitor next) {
    return new Replacer(next);
  }

  private final class Replacer extends ClassVisitor {
    private String owner = "";
    private String nestHost = "";
    private int count;

    Replacer(ClassVisitor next) {
      super(Opcodes.ASM9, next);
    }

    @Override
    public void visit(
        int version,
        int access,
        String name,
        @Nullable String signature,
        String parent,
        String[] interfaces) {
      super.visit(version, access, name, signature, parent, interfaces);
      owner = name;
      nestHost = name;
    }

    @Override
    public void visitNestHost(String host) {
      super.visitNestHost(host);
      nestHost = host;
    }

    @Override
    public MethodVisitor visitMethod(
        int access,
        String name,
        String descriptor,
        @Nullable String signature,
        String @Nullable [] exceptions) {
      return new MethodVisitor(
          api, super.visitMethod(access, name, descriptor, signature, exceptions)) {
        @Override
        public void visitInvokeDynamicInsn(
            String method, String type, Handle bootstrap, Object... arguments) {
          if (bootstrap.getName().equals("metafactory")) {
            LambdaSite site =
                new LambdaSite(
                    owner + "$$Lambda" + count++,
                    Type.getType(type),
                    method,
                    (Type) arguments[0],
                    (Type) arguments[2],
                    (Handle) arguments[1]);
            if (site.isPlain()) {
              classes.put(site.className(), site.classFile(nestHost));
              nests.computeIfAbsent(nestHost, host -> new ArrayList<>()).add(site.className());
              visitMethodInsn(
                  Opcodes.INVOKESTATIC, site.className(), LambdaSite.FACTORY, type, false);
              return;
            }
          }
          super.visitInvokeDynamicInsn(method, type, bootstrap, arguments);
        }
      };
    }
  }
}
