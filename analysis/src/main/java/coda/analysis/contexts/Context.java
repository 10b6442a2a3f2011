package coda.analysis.contexts;

import java.util.BitSet;

/** The app's facts at one moment. Equal contexts are one object, numbered as they were found. */
public final class Context {
  public final int number;

  /** The cells that surely hold here and not at the start, or at the start and not surely here. */
  final BitSet flipped;

  /** The cells that may hold or not. */
  final BitSet doubtful;

  Context(int number, BitSet flipped, BitSet doubtful) {
    this.number = number;
    this.flipped = flipped;
    this.doubtful = doubtful;
  }

  /** Returns the cells of which this and another context say different things. */
  BitSet difference(Context other) {
    BitSet cells = (BitSet) flipped.clone();
    cells.xor(other.flipped);
    BitSet doubts = (BitSet) doubtful.clone();
    doubts.xor(other.doubtful);
    cells.or(doubts);
    return cells;
  }
}
