package coda.vm.exec;

import coda.support.DeepStack;
import java.util.concurrent.atomic.AtomicInteger;

/** The just-in-time compiler of one app. Any thread may use it. */
final class Jit {
  /** A method takes a few kilobytes until the app is unloaded, so each app gets only so many. */
  private static final int MAX_METHODS = 4000;

  private final AtomicInteger methods = new AtomicInteger();

  /**
   * Returns code that means the same as a routine's tree. If the routine is too large, or the app
   * has had its share, that is the tree itself.
   *
   * @param sample the frame of one call, whose arguments are taken to be typical
   */
  Node compile(Routine routine, Object[] sample) {
    if (methods.get() >= MAX_METHODS) {
      return routine.tree;
    }
    // The caller may be near the end of a small stack.
    return DeepStack.call(() -> ClassCompiler.compile(routine, sample, methods::addAndGet));
  }
}
