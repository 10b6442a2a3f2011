package coda.vm.exec;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * Code that is entered by a call. The machine samples which routine is being entered at each
 * safepoint. One that is sampled often is hot, and its body is replaced by a specialised copy.
 */
public final class Routine {
  private static final int SAMPLES_WHEN_HOT = 16;

  /** Tests set this, to run every construct as its copy too. */
  private static final boolean BORN_HOT = Boolean.getBoolean("coda.bornHot");

  /**
   * Threads read this with no lock. Each sees the old tree or the new one, which mean the same and
   * have only final fields.
   */
  Node body;

  private final AtomicInteger samples = new AtomicInteger();

  public Routine(Node body) {
    this.body = initial(body);
  }

  private static Node initial(Node body) {
    return BORN_HOT ? new NodeSpecializer().specialise(body) : body;
  }

  /** Replaces the body. A recursive function needs its routine before its body can be lowered. */
  public void define(Node body) {
    this.body = initial(body);
  }

  /** Counts one sample, and specialises the body if that makes it hot. */
  void countSample(NodeSpecializer specializer) {
    if (samples.get() < SAMPLES_WHEN_HOT && samples.incrementAndGet() == SAMPLES_WHEN_HOT) {
      body = specializer.specialise(body);
    }
  }
}
