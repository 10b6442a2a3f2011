package coda.vm.bundle;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.support.Prose;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * An app in one file. It holds source, and nothing in it is trusted: whoever opens it compiles it.
 *
 * <pre>
 * bundle  = magic version:int32 length:int32 payload sha256
 * payload = count:int32 (name:text source:text)* history:text
 * text    = length:int32 UTF-8
 * </pre>
 *
 * Numbers are big-endian, and the digest is of all that comes before it.
 *
 * @param files the text of each by its name, the main file first
 * @param history the history expression, for people and tools to read
 */
public record Bundle(Map<String, String> files, String history) {
  public static final int MAX_MEGABYTES = 32;
  public static final int MAX_BYTES = MAX_MEGABYTES << 20;

  private static final int VERSION = 1;

  /** As in PNG, a transfer as text changes these bytes. */
  private static final byte[] MAGIC = {(byte) 0x89, 'C', 'O', 'B', '\r', '\n', 0x1A, '\n'};

  private static final int HEADER_BYTES = MAGIC.length + 2 * Integer.BYTES;
  private static final int DIGEST_BYTES = 32;
  private static final String REBUILD_HELP = "copy it again, or make it anew with `coda build`";

  /** Tells whether some bytes are meant as a bundle, even a damaged one. No UTF-8 starts so. */
  public static boolean hasMagic(byte[] bytes) {
    int shared = Math.min(bytes.length, 4);
    return shared > 0 && Arrays.equals(bytes, 0, shared, MAGIC, 0, shared);
  }

  /**
   * Returns the bytes of this bundle. Equal files in the same order give equal bytes.
   *
   * @param name what a diagnostic calls the bundle
   * @throws DiagnosticException if it is larger than {@link #MAX_BYTES}
   */
  public byte[] write(String name) {
    List<byte[]> texts =
        Stream.concat(
                files.entrySet().stream()
                    .flatMap(file -> Stream.of(file.getKey(), file.getValue())),
                Stream.of(history))
            .map(text -> text.getBytes(StandardCharsets.UTF_8))
            .toList();
    long length =
        Integer.BYTES + texts.stream().mapToLong(text -> Integer.BYTES + (long) text.length).sum();
    if (HEADER_BYTES + length + DIGEST_BYTES > MAX_BYTES) {
      throw tooLarge(name);
    }
    ByteBuffer bytes = ByteBuffer.allocate(HEADER_BYTES + (int) length + DIGEST_BYTES);
    bytes.put(MAGIC).putInt(VERSION).putInt((int) length).putInt(files.size());
    texts.forEach(text -> bytes.putInt(text.length).put(text));
    return bytes.put(digest(bytes.array())).array();
  }

  /**
   * Parses a bundle.
   *
   * @param name what a diagnostic calls the bundle
   * @throws DiagnosticException if it is too large, damaged, or of a newer format
   */
  public static Bundle read(byte[] bytes, String name) {
    if (bytes.length > MAX_BYTES) {
      throw tooLarge(name);
    }
    if (!hasMagic(bytes)) {
      throw refuse(
          name,
          bytes.length == 0 ? "this bundle is empty" : "this is not a bundle",
          "make one with `coda build`");
    }
    if (bytes.length < HEADER_BYTES) {
      throw refuse(name, "this bundle is cut short", REBUILD_HELP);
    }
    if (!Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
      throw refuse(
          name, "this bundle has been altered, as a transfer as text would do", REBUILD_HELP);
    }
    ByteBuffer buffer = ByteBuffer.wrap(bytes).position(MAGIC.length);
    long version = Integer.toUnsignedLong(buffer.getInt());
    if (version > VERSION) {
      throw refuse(
          name,
          "this bundle has format " + version + ", which is newer than this Coda's " + VERSION,
          "upgrade Coda, or build the app with this version");
    }
    long whole = HEADER_BYTES + Integer.toUnsignedLong(buffer.getInt()) + DIGEST_BYTES;
    if (bytes.length < whole) {
      throw refuse(
          name,
          "this bundle is cut short: it has "
              + bytes.length
              + " of its "
              + Prose.count(whole, "byte"),
          REBUILD_HELP);
    }
    if (version == 0
        || bytes.length > whole
        || !Arrays.equals(
            digest(bytes), 0, DIGEST_BYTES, bytes, bytes.length - DIGEST_BYTES, bytes.length)) {
      throw refuse(
          name,
          "this bundle has been altered or damaged: its checksum does not match",
          REBUILD_HELP);
    }
    try {
      return payload(buffer.limit(bytes.length - DIGEST_BYTES));
    } catch (BufferUnderflowException | IllegalArgumentException | CharacterCodingException e) {
      throw refuse(name, "this bundle is malformed", REBUILD_HELP);
    }
  }

  private static Bundle payload(ByteBuffer buffer) throws CharacterCodingException {
    Map<String, String> files = new LinkedHashMap<>();
    for (int count = buffer.getInt(); count > 0; count--) {
      if (files.put(text(buffer), text(buffer)) != null) {
        throw new IllegalArgumentException("a file is there twice");
      }
    }
    Bundle bundle = new Bundle(files, text(buffer));
    if (files.isEmpty() || buffer.hasRemaining()) {
      throw new IllegalArgumentException("the parts do not add up");
    }
    return bundle;
  }

  private static String text(ByteBuffer buffer) throws CharacterCodingException {
    int length = buffer.getInt();
    ByteBuffer text = buffer.slice().limit(length);
    buffer.position(buffer.position() + length);
    return StandardCharsets.UTF_8.newDecoder().decode(text).toString();
  }

  /** Returns the SHA-256 of all of a bundle's bytes, as {@code sha256sum} prints it. */
  public static String fingerprint(byte[] bundle) {
    return HexFormat.of().formatHex(digest(bundle, bundle.length));
  }

  private static byte[] digest(byte[] bundle) {
    return digest(bundle, bundle.length - DIGEST_BYTES);
  }

  private static byte[] digest(byte[] bytes, int length) {
    try {
      MessageDigest sha = MessageDigest.getInstance("SHA-256");
      sha.update(bytes, 0, length);
      return sha.digest();
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }

  private static DiagnosticException tooLarge(String name) {
    return new DiagnosticException(
        Diagnostic.error(
            "too-large",
            Span.startOf(new Source(name, "")),
            "this bundle is larger than the limit of " + MAX_MEGABYTES + " MB",
            "move data into the host, or split the app"));
  }

  private static DiagnosticException refuse(String name, String message, String help) {
    return new DiagnosticException(
        Diagnostic.error("bundle", Span.startOf(new Source(name, "")), message, help));
  }
}
