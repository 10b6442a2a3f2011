package coda.support.text;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.stream.IntStream;

/** Tells UTF-8, UTF-16 and UTF-32 apart by the first bytes of a text. */
final class CharsetDetector {
  private CharsetDetector() {}

  /**
   * Goes by the byte-order mark. With none, a zero byte beside a first ASCII character means
   * UTF-16, and anything else UTF-8.
   */
  static Charset detect(byte[] bytes) {
    if (startsWith(bytes, 0xFF, 0xFE, 0, 0)) {
      return Charset.forName("UTF-32LE");
    }
    if (startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
      return Charset.forName("UTF-32BE");
    }
    boolean pairs = bytes.length >= 2 && bytes.length % 2 == 0;
    if (startsWith(bytes, 0xFF, 0xFE) || (pairs && bytes[0] > 0 && bytes[1] == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    if (startsWith(bytes, 0xFE, 0xFF) || (pairs && bytes[0] == 0 && bytes[1] > 0)) {
      return StandardCharsets.UTF_16BE;
    }
    return StandardCharsets.UTF_8;
  }

  private static boolean startsWith(byte[] bytes, int... mark) {
    return bytes.length >= mark.length
        && IntStream.range(0, mark.length).allMatch(i -> (bytes[i] & 0xFF) == mark[i]);
  }
}
