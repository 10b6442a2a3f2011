package coda.host.fleet;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import coda.host.store.DataFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.NoSuchAlgorithmException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Base64;

/**
 * Ed25519 keys, in the PEM files that OpenSSL reads and writes too. Each method may throw {@link
 * DiagnosticException}.
 */
public final class SigningKeys {
  static final String ALGORITHM = "Ed25519";

  private static final String PRIVATE = "PRIVATE KEY";
  private static final String PUBLIC = "PUBLIC KEY";

  private SigningKeys() {}

  /**
   * Writes a new pair as {@code NAME.key}, for its owner alone, and {@code NAME.pub}. It overwrites
   * nothing.
   */
  public static void generate(Path stem, String name) {
    Path secret = Path.of(stem + ".key");
    Path open = Path.of(stem + ".pub");
    if (Files.exists(secret) || Files.exists(open)) {
      throw refuse(
          name + (Files.exists(secret) ? ".key" : ".pub"),
          "this file is there already",
          "choose another name; hosts that trust a lost key cannot be deployed to");
    }
    try {
      KeyPair pair = KeyPairGenerator.getInstance(ALGORITHM).generateKeyPair();
      Files.writeString(
          Files.createFile(secret, DataFolder.ownerOnly(secret, "rw-------")),
          pem(PRIVATE, pair.getPrivate().getEncoded()));
      Files.writeString(open, pem(PUBLIC, pair.getPublic().getEncoded()));
    } catch (IOException | NoSuchAlgorithmException e) {
      throw refuse(
          name + ".key",
          "cannot write the keys",
          "check that the directory exists and may be written to");
    }
  }

  private static String pem(String label, byte[] content) {
    return "-----BEGIN "
        + label
        + "-----\n"
        + Base64.getEncoder().encodeToString(content)
        + "\n-----END "
        + label
        + "-----\n";
  }

  public static PrivateKey readPrivate(Source file) {
    try {
      return KeyFactory.getInstance(ALGORITHM)
          .generatePrivate(new PKCS8EncodedKeySpec(content(file, PRIVATE)));
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw refuse(
          file.name(),
          "this is no private Ed25519 key",
          "name the .key file that `coda fleet keygen` has written");
    }
  }

  public static PublicKey readPublic(Source file) {
    try {
      return KeyFactory.getInstance(ALGORITHM)
          .generatePublic(new X509EncodedKeySpec(content(file, PUBLIC)));
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw refuse(
          file.name(),
          "this is no public Ed25519 key",
          "name the .pub file that `coda fleet keygen` has written, and keep the .key off the hosts");
    }
  }

  /** Returns a key as {@link #readPublic} takes it, on one line. */
  static String text(PublicKey key) {
    return Base64.getEncoder().encodeToString(key.getEncoded());
  }

  private static byte[] content(Source file, String label) {
    return Base64.getDecoder()
        .decode(file.text().replaceAll("-----(BEGIN|END) " + label + "-----|\\s", ""));
  }

  private static DiagnosticException refuse(String name, String message, String help) {
    return new DiagnosticException(
        Diagnostic.error("key", Span.startOf(new Source(name, "")), message, help));
  }
}
