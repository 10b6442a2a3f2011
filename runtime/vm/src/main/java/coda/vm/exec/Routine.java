package coda.vm.exec;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * Code that is entered by a call. The machine samples which routine is being entered at each
 * safepoint. One that is sampled often is hot, and is compiled when the interpreter next enters it.
 */
public final class Routine {
  private static final int SAMPLES_WHEN_HOT = 16;

  /** Tests set this, to run every construct compiled too. */
  static volatile boolean bornHot = Boolean.getBoolean("coda.bornHot");

  Node tree;

  /**
   * The tree, or code that means the same. Threads read this with no lock, as it does not matter
   * which they see.
   */
  Node body;

  /** How many arguments it takes. That is 0 unless it is a function. */
  int arity;

  int frameSize;

  /** Whether the compiler has given up on it. */
  volatile boolean isTooLarge;

  private final AtomicInteger samples = new AtomicInteger();

  /** Makes a routine that runs in a frame which its caller has laid out. */
  public Routine(Node tree) {
    this.tree = tree;
    this.body = bornHot ? this::compileAndRun : tree;
  }

  /** Makes it a function. A recursive one needs its routine before its body can be lowered. */
  public void define(Node tree, int arity, int frameSize) {
    this.tree = tree;
    this.body = bornHot ? this::compileAndRun : tree;
    this.arity = arity;
    this.frameSize = frameSize;
  }

  boolean isFunction() {
    return arity > 0;
  }

  void countSample() {
    if (samples.get() < SAMPLES_WHEN_HOT && samples.incrementAndGet() == SAMPLES_WHEN_HOT) {
      body = this::compileAndRun;
    }
  }

  private Object compileAndRun(Object[] frame, Machine machine) {
    // Other threads go on in the interpreter meanwhile.
    body = tree;
    body = machine.jit.compile(this, frame);
    return body.eval(frame, machine);
  }
}
