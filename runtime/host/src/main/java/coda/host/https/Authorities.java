package coda.host.https;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.Span;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** The certificate authorities that are trusted: those of the system, and any private ones. */
public final class Authorities {
  public static final Authorities SYSTEM = new Authorities(List.of());

  private final List<Certificate> added;

  private Authorities(List<Certificate> added) {
    this.added = added;
  }

  /**
   * Returns those of the system, and those of a PEM file.
   *
   * @throws DiagnosticException if the file has no certificate
   */
  public static Authorities adding(Path file, String name) {
    List<Certificate> found;
    try (InputStream in = Files.newInputStream(file)) {
      found = List.copyOf(CertificateFactory.getInstance("X.509").generateCertificates(in));
    } catch (IOException | CertificateException e) {
      found = List.of();
    }
    if (found.isEmpty()) {
      throw new DiagnosticException(
          Diagnostic.error(
              "tls",
              Span.startOf(new Source(name, "")),
              "cannot read certificates from this file",
              "--https-ca takes a PEM file"));
    }
    return new Authorities(found);
  }

  /** Returns a client that trusts these authorities, and follows no redirect. */
  public HttpClient newClient() {
    HttpClient.Builder client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1);
    try {
      return (added.isEmpty() ? client : client.sslContext(context())).build();
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalStateException("this Java has no TLS", e);
    }
  }

  private SSLContext context() throws GeneralSecurityException, IOException {
    List<Certificate> all = new ArrayList<>(added);
    for (TrustManager manager : managersOf(null)) {
      if (manager instanceof X509TrustManager system) {
        all.addAll(List.of(system.getAcceptedIssuers()));
      }
    }
    KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
    store.load(null, null);
    for (int i = 0; i < all.size(); i++) {
      store.setCertificateEntry("authority " + i, all.get(i));
    }
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, managersOf(store), null);
    return context;
  }

  /** With no store, the managers are those of the system. */
  private static TrustManager[] managersOf(@Nullable KeyStore store)
      throws GeneralSecurityException {
    TrustManagerFactory factory =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    factory.init(store);
    return factory.getTrustManagers();
  }
}
