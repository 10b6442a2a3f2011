package coda.analysis.logic;

/**
 * Two bounds on a condition that depends on values which the verifier does not know.
 *
 * @param sure where it holds, whatever they are
 * @param may where it holds for some of them
 */
public record Truth(Formula sure, Formula may) {
  public static final Truth TRUE = exactly(Formula.TRUE);
  public static final Truth FALSE = exactly(Formula.FALSE);
  public static final Truth UNKNOWN = new Truth(Formula.FALSE, Formula.TRUE);

  public static Truth exactly(Formula formula) {
    return new Truth(formula, formula);
  }

  public boolean isExact() {
    return sure == may;
  }

  /** Returns the truth of something that can hold only where this does, and need not. */
  public Truth weakened() {
    return new Truth(Formula.FALSE, may);
  }
}
