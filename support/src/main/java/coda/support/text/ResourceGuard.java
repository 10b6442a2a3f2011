package coda.support.text;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.support.DeepStack;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;

/** The last line of defence: input that exhausts the stack or the heap gets a diagnostic too. */
public final class ResourceGuard {
  private ResourceGuard() {}

  /**
   * Does some work on a {@link DeepStack}, and returns its result.
   *
   * @throws DiagnosticException at the given place, if the stack or the heap runs out
   */
  public static <T> T guard(Span input, Supplier<T> work) {
    try {
      return DeepStack.call(work);
    } catch (StackOverflowError e) {
      throw new DiagnosticException(
          Diagnostic.error(
              "too-deep",
              input,
              "a chain of operators or definitions here is longer than the limit of the stack",
              "split the longest one into named parts"));
    } catch (OutOfMemoryError e) {
      throw outOfMemory(input);
    }
  }

  /**
   * Fails early when memory is short. Java would go on collecting for minutes before it threw, and
   * no time limit is checked meanwhile.
   *
   * @throws DiagnosticException if the heap is nearly full after a collection
   */
  public static void checkHeap(Span input) {
    checkHeap(input, ResourceGuard::freeShareOfHeap, System::gc);
  }

  /**
   * Collects only when a sixteenth is left, and then wants an eighth, so that it does not collect
   * at every check.
   */
  static void checkHeap(Span input, DoubleSupplier freeShare, Runnable collect) {
    if (freeShare.getAsDouble() < 1.0 / 16) {
      collect.run();
      if (freeShare.getAsDouble() < 1.0 / 8) {
        throw outOfMemory(input);
      }
    }
  }

  /** Returns how much of the largest allowed heap is not in use, from 0 to 1. */
  private static double freeShareOfHeap() {
    Runtime java = Runtime.getRuntime();
    return 1 - (double) (java.totalMemory() - java.freeMemory()) / java.maxMemory();
  }

  private static DiagnosticException outOfMemory(Span input) {
    return new DiagnosticException(
        Diagnostic.limit(
            "out-of-memory",
            input,
            "this needs more memory than Java's limit allows",
            "raise the limit, as in CODA_JAVA_OPTS=-Xmx4g"));
  }
}
