package coda.host.fleet;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.vm.json.Json;
import coda.vm.json.JsonValue;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The desired state of one app in one fleet.
 *
 * <pre>
 * order = "CODA-ORDER-1\n" length:int32 {"fleet", "app", "version", "where"} bundle signature
 * </pre>
 *
 * The signature is of all that comes before it, so an order cannot be moved to another fleet, name
 * or version.
 *
 * @param where the goal that a host must meet, if any
 * @param bundle empty to remove the app
 */
@SuppressWarnings("ArrayRecordComponent")
public record FleetOrder(
    String fleet, String app, long version, @Nullable String where, byte[] bundle) {
  private static final byte[] MAGIC = "CODA-ORDER-1\n".getBytes(StandardCharsets.US_ASCII);
  private static final int SIGNATURE_BYTES = 64;

  /** Says why a message is no order to follow. */
  public static final class Untrusted extends Exception {
    Untrusted(String reason) {
      super(reason);
    }
  }

  public boolean removes() {
    return bundle.length == 0;
  }

  public byte[] sign(PrivateKey key) {
    byte[] head =
        Json.line(
                Json.string("fleet", fleet)
                    .and(Json.string("app", app))
                    .and(Json.number("version", version))
                    .and(Json.string("where", where)))
            .getBytes(StandardCharsets.UTF_8);
    ByteBuffer message =
        ByteBuffer.allocate(
            MAGIC.length + Integer.BYTES + head.length + bundle.length + SIGNATURE_BYTES);
    message.put(MAGIC).putInt(head.length).put(head).put(bundle);
    try {
      Signature signer = Signature.getInstance(SigningKeys.ALGORITHM);
      signer.initSign(key);
      signer.update(message.array(), 0, message.position());
      return message.put(signer.sign()).array();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("an Ed25519 key cannot sign", e);
    }
  }

  /**
   * Checks the signature of a message, and only then parses it.
   *
   * @throws Untrusted if it is malformed, or is not signed with a trusted key
   */
  public static FleetOrder verify(byte[] message, List<PublicKey> trusted) throws Untrusted {
    if (!hasOrderFormat(message)) {
      throw new Untrusted("it is not a signed order, or is of a newer format");
    }
    if (trusted.stream().noneMatch(key -> isSigned(message, key))) {
      throw new Untrusted("its signature is not that of a trusted key, or it has been altered");
    }
    return parseUnverified(message).orElseThrow(() -> new Untrusted("it is malformed"));
  }

  private static boolean hasOrderFormat(byte[] message) {
    return message.length >= MAGIC.length + Integer.BYTES + SIGNATURE_BYTES
        && Arrays.equals(message, 0, MAGIC.length, MAGIC, 0, MAGIC.length);
  }

  static boolean isSigned(byte[] message, PublicKey key) {
    try {
      Signature checker = Signature.getInstance(SigningKeys.ALGORITHM);
      checker.initVerify(key);
      checker.update(message, 0, message.length - SIGNATURE_BYTES);
      return checker.verify(message, message.length - SIGNATURE_BYTES, SIGNATURE_BYTES);
    } catch (GeneralSecurityException e) {
      return false;
    }
  }

  /** Returns what a message says, whoever has signed it. */
  static Optional<FleetOrder> parseUnverified(byte[] message) {
    int start = MAGIC.length + Integer.BYTES;
    int length = hasOrderFormat(message) ? ByteBuffer.wrap(message).getInt(MAGIC.length) : -1;
    if (length < 0 || length > message.length - SIGNATURE_BYTES - start) {
      return Optional.empty();
    }
    try {
      JsonValue head =
          JsonValue.object(
              new Source("", new String(message, start, length, StandardCharsets.UTF_8)));
      return Optional.of(
          new FleetOrder(
              head.required("fleet").string(),
              head.required("app").string(),
              head.required("version").whole(),
              head.string("where").orElse(null),
              Arrays.copyOfRange(message, start + length, message.length - SIGNATURE_BYTES)));
    } catch (DiagnosticException e) {
      return Optional.empty();
    }
  }
}
