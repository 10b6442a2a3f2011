package coda.vm.exec;

import static coda.vm.exec.Representation.BOXED;

import coda.vm.exec.Assembler.Local;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Compiles a hot routine, and the functions that it is known to call, to one hidden class. A
 * function gets a static method for each way in which its arguments are represented, which is known
 * as procedure cloning. The class is a {@link Node}, whose {@code eval} unpacks a frame.
 */
final class ClassCompiler {
  static final String NAME = "coda/vm/exec/Compiled";

  private static final String OBJECT = Type.getInternalName(Object.class);

  /** Any more functions are called as the interpreter calls them, and get hot by themselves. */
  private static final int MAX_VERSIONS = 24;

  /** Each takes 11 bytes of the class's initialiser, which may have 64 KB. */
  private static final int MAX_FIELDS = 5000;

  /**
   * The method of a routine. It takes the machine, the depth of calls, the captured values and then
   * the arguments. A routine that is not a function takes its frame in place of arguments.
   *
   * @param captured the captured values of the one closure that this is for, or null if it is for
   *     all
   * @param isSelfContained see {@link TreeAnalysis#isSelfContained}
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Version(
      String name,
      Routine routine,
      Object @Nullable [] captured,
      List<Representation> parameters,
      Representation result,
      boolean isSelfContained) {
    String descriptor() {
      List<Class<?>> types = new ArrayList<>(List.of(Machine.class, int.class, Object[].class));
      parameters.forEach(each -> types.add(each.held));
      if (!routine.isFunction()) {
        types.add(Object[].class);
      }
      return Type.getMethodDescriptor(
          result.type(), types.stream().map(Type::getType).toArray(Type[]::new));
    }
  }

  private record StaticField(String name, Object value, Class<?> type) {}

  private final ClassWriter writer =
      new ClassWriter(ClassWriter.COMPUTE_FRAMES) {
        /** Where paths meet, a value is cast before it is used. */
        @Override
        protected String getCommonSuperClass(String first, String second) {
          return OBJECT;
        }
      };
  private final List<Version> versions = new ArrayList<>();
  private final List<StaticField> fields = new ArrayList<>();
  private final IdentityHashMap<Object, StaticField> fieldsByValue = new IdentityHashMap<>();

  private ClassCompiler() {}

  /**
   * Returns the compiled routine, or its tree if it is too large.
   *
   * @param spend is told how many methods have been made
   */
  static Node compile(Routine root, Object[] sample, IntConsumer spend) {

    while (!root.isTooLarge) {
      ClassCompiler compiler = new ClassCompiler();
      boolean fits = compiler.write(root, sample);
      spend.accept(compiler.versions.size());
      if (fits) {
        return compiler.load();
      }
    }
    return root.tree;
  }

  /** Writes the class, or else marks a routine as too large and returns false. */
  private boolean write(Routine root, Object[] sample) {
    String[] interfaces = {Type.getInternalName(Node.class)};
    writer.visit(
        Opcodes.V17, Opcodes.ACC_FINAL | Opcodes.ACC_SUPER, NAME, null, OBJECT, interfaces);
    List<Representation> typical =
        Arrays.stream(sample, 1, root.arity + 1).map(Representation::of).toList();
    version(root, (Object[]) sample[0], typical);
    version(root, null, typical);
    version(root, null, Collections.nCopies(root.arity, BOXED));
    if (root.isTooLarge) {
      return false;
    }
    Routine current = root;
    try {
      writeEval(List.copyOf(versions));
      // Each method may add to the list.
      for (int i = 0; i < versions.size(); i++) {
        Version version = versions.get(i);
        current = version.routine;
        Assembler code = method(Opcodes.ACC_STATIC, version.name, version.descriptor());
        new MethodCompiler(this, version, code).compile();
      }
    } catch (Assembler.TooLarge e) {
      current.isTooLarge = true;
      return false;
    }
    writeInitialisers();
    return true;
  }

  /**
   * Returns the method of a routine for some arguments, or null if it gets none. An instance of a
   * generic function has a method to itself, in which the offsets of its fields are constants.
   *
   * @param known what the closure has captured, if that is known
   */
  @Nullable Version version(
      Routine routine, Object @Nullable [] known, List<Representation> parameters) {
    boolean hasOffsets = known != null && Stream.of(known).anyMatch(Integer.class::isInstance);
    Object[] captured = hasOffsets ? known : null;
    for (Version version : versions) {
      if (version.routine == routine
          && version.captured == captured
          && version.parameters.equals(parameters)) {
        return version;
      }
    }
    if (routine.isTooLarge || versions.size() == MAX_VERSIONS) {
      return null;
    }
    try {
      TreeAnalysis analysis =
          new TreeAnalysis(
              slot -> slot <= parameters.size() ? parameters.get(slot - 1) : BOXED, captured);
      boolean isSelfContained = analysis.isSelfContained(routine.tree);
      Representation result = isSelfContained ? analysis.representation(routine.tree) : BOXED;
      Version version =
          new Version(
              "f" + versions.size(), routine, captured, parameters, result, isSelfContained);
      versions.add(version);
      return version;
    } catch (Assembler.TooLarge e) {
      routine.isTooLarge = true;
      return null;
    }
  }

  /** Returns the name of a static final field that holds a value. */
  String field(Object value, Class<?> type) {
    StaticField field = fieldsByValue.get(value);
    if (field == null || field.type != type) {
      field = new StaticField("c" + fields.size(), value, type);
      fields.add(field);
      fieldsByValue.put(value, field);
    }
    if (fields.size() > MAX_FIELDS) {
      throw new Assembler.TooLarge();
    }
    return field.name;
  }

  private Assembler method(int access, String name, String descriptor) {
    return new Assembler(this, writer.visitMethod(access, name, descriptor, null, null));
  }

  /** Calls the first of some methods that fits the frame. The last one fits any. */
  private void writeEval(List<Version> entries) {
    String descriptor =
        Type.getMethodDescriptor(
            BOXED.type(), Type.getType(Object[].class), Type.getType(Machine.class));
    Assembler code = method(Opcodes.ACC_PUBLIC, "eval", descriptor);
    Local frame = new Local(1, BOXED);
    Local machine = new Local(2, BOXED);
    for (Version entry : entries.subList(0, entries.size() - 1)) {
      Label next = new Label();
      if (entry.captured != null) {
        code.load(frame);
        code.item(0);
        code.constant(entry.captured, Object[].class);
        code.jump(Opcodes.IF_ACMPNE, next);
      }
      for (int i = 0; i < entry.parameters.size(); i++) {
        code.load(frame);
        code.item(i + 1);
        code.op(Opcodes.INSTANCEOF, entry.parameters.get(i).box);
        code.jump(Opcodes.IFEQ, next);
      }
      writeEntry(code, entry, frame, machine);
      code.op(Opcodes.ARETURN);
      code.mark(next);
    }
    writeEntry(code, entries.get(entries.size() - 1), frame, machine);
    code.finish(BOXED);
  }

  /** Calls a method, and then puts back the machine's depth, which the method may leave deeper. */
  private static void writeEntry(Assembler code, Version version, Local frame, Local machine) {
    code.load(machine);
    code.load(machine);
    code.machineField(Opcodes.GETFIELD, "depth", int.class);
    code.op(Opcodes.DUP2);
    code.load(frame);
    code.item(0);
    code.op(Opcodes.CHECKCAST, Object[].class);
    for (int i = 0; i < version.parameters.size(); i++) {
      code.load(frame);
      code.item(i + 1);
      code.convert(BOXED, version.parameters.get(i));
    }
    if (!version.routine.isFunction()) {
      code.load(frame);
    }
    code.invoke(version);
    code.convert(version.result, BOXED);
    code.op(Opcodes.DUP_X2);
    code.op(Opcodes.POP);
    code.machineField(Opcodes.PUTFIELD, "depth", int.class);
  }

  /** Writes the constructor, and the code that fills the fields from the class's data. */
  private void writeInitialisers() {
    MethodVisitor init = writer.visitMethod(0, "<init>", "()V", null, null);
    init.visitVarInsn(Opcodes.ALOAD, 0);
    init.visitMethodInsn(Opcodes.INVOKESPECIAL, OBJECT, "<init>", "()V", false);
    init.visitInsn(Opcodes.RETURN);
    init.visitMaxs(0, 0);

    MethodVisitor fill = writer.visitMethod(Opcodes.ACC_STATIC, "<clinit>", "()V", null, null);
    String lookup = Type.getDescriptor(MethodHandles.Lookup.class);
    fill.visitMethodInsn(
        Opcodes.INVOKESTATIC,
        Type.getInternalName(MethodHandles.class),
        "lookup",
        "()" + lookup,
        false);
    fill.visitMethodInsn(
        Opcodes.INVOKESTATIC,
        Type.getInternalName(Intrinsics.class),
        "constants",
        "(" + lookup + ")" + Type.getDescriptor(Object[].class),
        false);
    for (int i = 0; i < fields.size(); i++) {
      StaticField field = fields.get(i);
      String descriptor = Type.getDescriptor(field.type);
      writer.visitField(Opcodes.ACC_STATIC | Opcodes.ACC_FINAL, field.name, descriptor, null, null);
      fill.visitInsn(Opcodes.DUP);
      fill.visitIntInsn(Opcodes.SIPUSH, i);
      fill.visitInsn(Opcodes.AALOAD);
      fill.visitTypeInsn(Opcodes.CHECKCAST, Type.getInternalName(field.type));
      fill.visitFieldInsn(Opcodes.PUTSTATIC, NAME, field.name, descriptor);
    }
    fill.visitInsn(Opcodes.RETURN);
    fill.visitMaxs(0, 0);
  }

  private Node load() {
    Object[] constants = fields.stream().map(StaticField::value).toArray();
    try {
      return (Node)
          MethodHandles.lookup()
              .defineHiddenClassWithClassData(writer.toByteArray(), constants, true)
              .lookupClass()
              .getDeclaredConstructor()
              .newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("a compiled class cannot be loaded", e);
    }
  }
}
