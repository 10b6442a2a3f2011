package coda.support.text;

import java.nio.charset.Charset;
import java.util.stream.IntStream;
import java.nio.charset.StandardCharsets;
final class CharsetDetector {
private CharsetDetector() {}

  /** Goes by the byte-order mark, or else by the zero bytes around a first ASCII character. */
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
