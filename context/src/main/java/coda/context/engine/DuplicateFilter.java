package coda.context.engine;

/**
 * A lossy set of the pairs that a stratum has derived, 64 to a word. It may forget a pair, but
 * never reports one that was not added.
 *
 * <p>A dense join derives each fact many times. This filter rejects most duplicates from the
 * processor's cache, where the relation's own index would go to memory. It is valid only while no
 * fact is deleted.
 */
final class DuplicateFilter {
  private static final int SLOT_BITS = 16;
  private static final int PROBES = 4;

  /** For each slot, a key and then its word. A slot whose word is 0 is free. */
  private final long[] slots = new long[2 * ((1 << SLOT_BITS) + PROBES)];

  /** Notes a pair, and tells whether it was surely noted before. */
  boolean testAndAdd(int first, int second) {
    // The lowest bit of an id tells its kind, so it joins the key. The next six pick the bit.
    long key = ((long) first << 32) | ((second >>> 7) * 2L + (second & 1));
    long bit = 1L << (second >>> 1);
    int home = 2 * (int) ((key * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - SLOT_BITS));
    for (int at = home; at < home + 2 * PROBES; at += 2) {
      long word = slots[at + 1];
      if (slots[at] == key || word == 0) {
        slots[at] = key;
        slots[at + 1] = word | bit;
        return (word & bit) != 0;
      }
    }
    slots[home] = key;
    slots[home + 1] = bit;
    return false;
  }
}
