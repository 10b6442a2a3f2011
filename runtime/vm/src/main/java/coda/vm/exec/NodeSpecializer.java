package coda.vm.exec;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.RecordComponent;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Makes the JVM compile a hot function as one piece, by cloning classes to split their type
 * profiles.
 *
 * <p>The JVM profiles and compiles by method, and all the additions of an app share one {@code
 * eval}, so it can inline nothing of a tree. This gives each inner part a class of its own, a
 * hidden copy of the same bytes, and makes the root a constant. Each call of a child then has one
 * target, and the fields of records fold away. The language still has one implementation.
 */
final class NodeSpecializer {
  /** A class takes a few kilobytes until the app is unloaded, so each app gets only so many. */
  private static final int MAX_CLASSES = 2000;

  private static final ClassValue<byte[]> BYTES =
      new ClassValue<>() {
        @Override
        protected byte[] computeValue(Class<?> type) {
          String file = "/" + type.getName().replace('.', '/') + ".class";
          try (InputStream in = type.getResourceAsStream(file)) {
            return in == null ? new byte[0] : withoutObjectMethods(new ClassReader(in));
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        }
      };

  private final AtomicInteger classes = new AtomicInteger();

  /** Only its copies are ever initialised, each with the tree that it is defined with. */
  static final class Root implements Node {
    private static final Node TREE;

    static {
      try {
        TREE = MethodHandles.classData(MethodHandles.lookup(), "_", Node.class);
      } catch (IllegalAccessException e) {
        throw new LinkageError("a class cannot read its own data", e);
      }
    }

    @Override
    public Object eval(Object[] frame, Machine machine) {
      return TREE.eval(frame, machine);
    }
  }

  /**
   * Returns a tree that means the same. If the class loader does not give out its class files, that
   * is the tree itself.
   */
  Node specialise(Node tree) {
    if (classes.get() >= MAX_CLASSES || BYTES.get(Root.class).length == 0) {
      return tree;
    }
    try {
      return (Node) instanceOfCopy(Root.class, copy(tree));
    } catch (ReflectiveOperationException e) {
      // The stack may end here as anywhere, and that is the app's error.
      if (e.getCause() instanceof VirtualMachineError error) {
        throw error;
      }
      throw new LinkageError("a part of the tree cannot be copied", e);
    }
  }

  private Object copy(Object part) throws ReflectiveOperationException {
    if (!(part instanceof TreePart)
        || !part.getClass().isRecord()
        || classes.get() >= MAX_CLASSES) {
      return part;
    }
    RecordComponent[] components = part.getClass().getRecordComponents();
    if (Stream.of(components).noneMatch(each -> TreePart.class.isAssignableFrom(each.getType()))) {
      return part;
    }
    Object[] children = new Object[components.length];
    for (int i = 0; i < children.length; i++) {
      children[i] = copy(components[i].getAccessor().invoke(part));
    }
    return instanceOfCopy(part.getClass(), part, children);
  }

  private Object instanceOfCopy(Class<?> type, Object data, Object... arguments)
      throws ReflectiveOperationException {
    classes.incrementAndGet();
    return MethodHandles.lookup()
        .defineHiddenClassWithClassData(BYTES.get(type), data, true)
        .lookupClass()
        .getDeclaredConstructors()[0]
        .newInstance(arguments);
  }

  /** A record's {@code equals} and its kin name their own class, which a hidden class cannot do. */
  private static byte[] withoutObjectMethods(ClassReader original) {
    ClassWriter copy = new ClassWriter(0);
    original.accept(
        new ClassVisitor(Opcodes.ASM9, copy) {
          @Override
          public @Nullable MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            return Set.of("equals", "hashCode", "toString").contains(name)
                ? null
                : super.visitMethod(access, name, descriptor, signature, exceptions);
          }
        },
        0);
    return copy.toByteArray();
  }
}
