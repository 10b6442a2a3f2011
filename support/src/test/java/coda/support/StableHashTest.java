package coda.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class StableHashTest {
  /**
   * SMHasher hashes the keys of 0 to 255 bytes, each with its own seed, and then all their hashes.
   */
  @Test
  void murmur3HasTheVerificationValueOfSmHasher() {
    byte[] key = new byte[256];
    ByteBuffer hashes = ByteBuffer.allocate(4 * key.length).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < key.length; i++) {
      key[i] = (byte) i;
      hashes.putInt(StableHash.murmur3(Arrays.copyOf(key, i), 256 - i));
    }
    assertThat(StableHash.murmur3(hashes.array(), 0)).isEqualTo(0xB0F57EE3);
  }

  @Test
  void bucketsNeverChange() {
    assertThat(StableHash.bucket("gr1", "123")).isEqualTo(72);
    assertThat(StableHash.bucket("groupX", "999")).isEqualTo(24);
  }
}
