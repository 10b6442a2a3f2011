package coda.analysis.values;

/**
 * Counts the rounds of a fixpoint iteration, and notes whether the present one has learnt anything.
 */
public final class Rounds {
  private int number;
  private boolean learnt;

  public int number() {
    return number;
  }

  public void needAnother() {
    learnt = true;
  }

  /** Starts another round if this one has learnt anything, and tells whether it has. */
  public boolean advance() {
    boolean again = learnt;
    learnt = false;
    number++;
    return again;
  }
}
