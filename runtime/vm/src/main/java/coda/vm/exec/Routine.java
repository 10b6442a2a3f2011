package coda.vm.exec;

/** Code that is entered by a call. Once it is found to be hot, it is specialised. */
public final class Routine {
  private static final int SAMPLES_WHEN_HOT = 16;

  /** Tests set this, to run every construct as its copy too. */
  private static final boolean BORN_HOT = Boolean.getBoolean("coda.bornHot");

  Node body;
  private int samples;

  public Routine(Node body) {
    this.body = fresh(body);
  }

  private static Node fresh(Node body) {
    return BORN_HOT ? new NodeSpecializer().specialise(body) : body;
  }

  /** Gives it its body afterwards, which may then call it. */
  public void define(Node body) {
    this.body = fresh(body);
  }

  /** Notes that the machine, which looks now and then, has caught it being entered. */
  void countSample(NodeSpecializer specializer) {
    if (samples < SAMPLES_WHEN_HOT && ++samples == SAMPLES_WHEN_HOT) {
      body = specializer.specialise(body);
    }
  }
}
