package coda.analysis.specialise;

/**
 * How finely the specialiser follows values. Past each limit it merges them, so that the model
 * allows more runs and never fewer.
 *
 * @param symbols whether it singles out unknown values; see {@link Spotlight}
 * @param paths the most different values that one expression is followed with, unless a goal has
 *     more answers
 * @param cases the most cases that the unknown values of one event, goal or fact are split into
 * @param unrolling the most calls of one recursion that are told apart, beyond what the size of its
 *     arguments needs
 * @param lists whether a computed value is followed case by case, if it has only a few
 */
public record Limits(boolean symbols, int paths, int cases, int unrolling, boolean lists) {
  public static final Limits FINE = new Limits(true, 256, 20_000, 512, false);

  /** For an app whose failure may be due to a number with few values, such as a set-point. */
  public static final Limits LISTING = new Limits(true, 256, 20_000, 512, true);

  /** For an app whose fine model is too large. */
  public static final Limits REDUCED = new Limits(false, 16, 64, 16, false);

  /** A dispatch is known to take the least answer if its goal has no more than this many. */
  static final int MAX_ORDERED_ANSWERS = 64;
}
