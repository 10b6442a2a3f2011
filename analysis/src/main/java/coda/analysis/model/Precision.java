package coda.analysis.model;

/**
 * How closely a model follows the app. Past each cap the model forgets something, so it allows more
 * runs and never fewer: a cap can cost a false rejection, but not a wrong "viable".
 */
public enum Precision {
  /** For a verdict. */
  FINE(256, false),

  /** For a verdict on an app that is too large for the exact model. It lists no values. */
  COARSE(1, false),

  /** For a drawing, which shows every fact and has room for few values. */
  DRAWING(8, true),

  /** For the repair of a host, which may add a fact that no goal depends on yet. */
  REPAIR(256, true);

  /** A dispatch whose splices have more combinations of constants treats them as computed. */
  static final int MAX_SPLICE_COMBINATIONS = 1024;

  /** A dispatch splits on this many undecided conditions that it tests both ways. */
  static final int MAX_COMPLEMENTS = 8;

  /**
   * A range of up to this many ints is listed value by value, if regions do not decide its tests.
   */
  static final int MAX_LISTED_RANGE = 5000;

  /** A {@code with} restores up to this many variables exactly. */
  static final int MAX_RESTORED_VARIABLES = 4;

  /** An update that may have more combinations of constants than this counts as computed. */
  public final int maxUpdateCombinations;

  /** Whether facts that no goal depends on get variables too. */
  public final boolean tracksAllFacts;

  Precision(int maxUpdateCombinations, boolean tracksAllFacts) {
    this.maxUpdateCombinations = maxUpdateCombinations;
    this.tracksAllFacts = tracksAllFacts;
  }
}
