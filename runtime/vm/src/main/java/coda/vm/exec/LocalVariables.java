package coda.vm.exec;

import static coda.vm.exec.Representation.BOOL;
import static coda.vm.exec.Representation.BOXED;
import static java.util.Objects.requireNonNull;

import coda.vm.exec.Assembler.Local;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/**
 * Keeps the slots of a frame in the variables of a JVM method. A real frame is made only on a path
 * that hands a node to the interpreter: the slots are then spilled to it, and those that the
 * interpreter sets are read from it.
 */
final class LocalVariables {
  static final Local MACHINE = new Local(0, BOXED);

  /** The depth of calls, which the machine is told only when the interpreter is to run. */
  static final Local DEPTH = new Local(1, /* the JVM holds an int as it does a bool */ BOOL);

  static final Local CAPTURED = new Local(2, BOXED);

  /** The slots that are in variables, latest first. */
  record Held(int slot, Local local, @Nullable Held earlier) {}

  /**
   * What holds at one point of the method. Each branch of a choice starts from the same state, and
   * so does the code after the choice.
   *
   * @param spilled the end of {@code held} that is in the frame too
   * @param free the index of the first unused variable
   */
  record State(@Nullable Held held, @Nullable Held spilled, @Nullable Local frame, int free) {}

  final List<Local> parameters = new ArrayList<>();
  State state = new State(null, null, null, CAPTURED.index() + 1);

  private final Assembler code;
  private final int frameSize;

  LocalVariables(Assembler code, ClassCompiler.Version version) {
    this.code = code;
    this.frameSize = version.routine().frameSize;
    for (Representation each : version.parameters()) {
      Local parameter = allocate(each);
      parameters.add(parameter);
      bind(parameters.size(), parameter);
    }
    if (!version.routine().isFunction()) {
      Local frame = allocate(BOXED);
      state = new State(null, null, frame, state.free);
    }
  }

  private Local allocate(Representation representation) {
    Local local = new Local(state.free, representation);
    state =
        new State(
            state.held, state.spilled, state.frame, state.free + representation.type().getSize());
    return local;
  }

  /** Moves the top of the stack to a new variable. */
  Local keep(Representation representation) {
    Local local = allocate(representation);
    code.store(local);
    return local;
  }

  void bind(int slot, Local local) {
    state = new State(new Held(slot, local, state.held), state.spilled, state.frame, state.free);
  }

  private @Nullable Local find(int slot) {
    for (Held at = state.held; at != null; at = at.earlier) {
      if (at.slot == slot) {
        return at.local;
      }
    }
    return null;
  }

  Representation representation(int slot) {
    Local local = find(slot);
    return local == null ? BOXED : local.representation();
  }

  void read(int slot, Representation wanted) {
    Local local = find(slot);
    if (local != null) {
      code.load(local, wanted);
    } else {
      code.load(requireNonNull(state.frame));
      code.item(slot);
      code.convert(BOXED, wanted);
    }
  }

  /** Pushes the frame and the machine, each as the interpreter expects it. */
  @SuppressWarnings("ReferenceEquality")
  void spill() {
    Local frame = state.frame;
    if (frame == null) {
      code.newArray(frameSize);
      code.setItem(0, () -> code.load(CAPTURED));
      frame = keep(BOXED);
    }
    code.load(frame);
    for (Held at = state.held; at != null && at != state.spilled; at = at.earlier) {
      Local local = at.local;
      code.setItem(at.slot, () -> code.load(local, BOXED));
    }
    state = new State(state.held, state.held, frame, state.free);
    spillDepth();
    code.load(MACHINE);
  }

  void spillDepth() {
    code.load(MACHINE);
    code.load(DEPTH);
    code.machineField(Opcodes.PUTFIELD, "depth", int.class);
  }
}
