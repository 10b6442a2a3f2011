package coda.analysis.logic;

/**
 * A three-valued truth for each state, as a lower and an upper bound. The two differ where the
 * truth depends on values that the verifier does not know.
 *
 * @param sure where it holds, whatever those values are
 * @param may where it holds for some of them
 */
public record TruthBounds(Formula sure, Formula may) {
  public static final TruthBounds TRUE = exactly(Formula.TRUE);
  public static final TruthBounds FALSE = exactly(Formula.FALSE);
  public static final TruthBounds UNKNOWN = new TruthBounds(Formula.FALSE, Formula.TRUE);

  public static TruthBounds exactly(Formula formula) {
    return new TruthBounds(formula, formula);
  }

  public boolean isExact() {
    return sure == may;
  }

  /** Returns the truth of something that can hold only where this does, and need not. */
  public TruthBounds weakened() {
    return new TruthBounds(Formula.FALSE, may);
  }
}
