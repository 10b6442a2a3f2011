package coda.support;

import java.nio.charset.StandardCharsets;

/**
 * Sorts keys into the buckets of a percentage roll-out. Users rely on a key staying in its bucket,
 * so no result of this class may ever change.
 */
public final class StableHash {
  /** The number of buckets, which count from 0. */
  public static final int BUCKETS = 100;

  private StableHash() {}

  /**
   * Returns the hash of {@code flag:key} in UTF-8, as an unsigned number, modulo {@link #BUCKETS}.
   */
  public static int bucket(String flag, String key) {
    return Integer.remainderUnsigned(
        murmur3((flag + ":" + key).getBytes(StandardCharsets.UTF_8), 0), BUCKETS);
  }

  /** Austin Appleby's MurmurHash3, in its variant {@code x86_32}. */
  static int murmur3(byte[] data, int seed) {
    int hash = seed;
    int block = 0;
    for (int i = 0; i < data.length; i++) {
      block |= Byte.toUnsignedInt(data[i]) << (8 * (i % 4));
      if (i % 4 == 3) {
        hash = Integer.rotateLeft(hash ^ scrambled(block), 13) * 5 + 0xe6546b64;
        block = 0;
      }
    }
    hash ^= scrambled(block) ^ data.length;
    hash = (hash ^ (hash >>> 16)) * 0x85ebca6b;
    hash = (hash ^ (hash >>> 13)) * 0xc2b2ae35;
    return hash ^ (hash >>> 16);
  }

  private static int scrambled(int block) {
    return Integer.rotateLeft(block * 0xcc9e2d51, 15) * 0x1b873593;
  }
}
