package coda.host.mqtt;

import coda.support.ExceptionMessages;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.net.ConnectOptions;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetClientOptions;
import io.vertx.core.net.NetSocket;
import io.vertx.core.net.PemTrustOptions;
import io.vertx.core.net.SocketAddress;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertificateException;
import java.util.List;
import javax.net.ssl.SSLException;

/**
 * Opens sockets to a broker. Its name is looked up by the system, since Netty's own resolver knows
 * nothing of {@code .local} names, and each address is tried in turn.
 */
public final class Dialer {
  private static final int CONNECT_MILLIS = 10_000;

  final Context loop;
  final Broker broker;
  private final NetClient client;

  public Dialer(Context loop, Broker broker) {
    this.loop = loop;
    this.broker = broker;
    NetClientOptions options =
        new NetClientOptions()
            .setConnectTimeout(CONNECT_MILLIS)
            .setSsl(broker.tls())
            .setHostnameVerificationAlgorithm("HTTPS");
    if (broker.authority() != null) {
      options.setTrustOptions(new PemTrustOptions().addCertPath(broker.authority().toString()));
    }
    this.client = loop.owner().createNetClient(options);
  }

  Future<NetSocket> dial() {
    return loop.executeBlocking(() -> List.of(InetAddress.getAllByName(broker.host())), false)
        .compose(this::dial);
  }

  private Future<NetSocket> dial(List<InetAddress> addresses) {
    ConnectOptions options =
        new ConnectOptions()
            .setRemoteAddress(
                SocketAddress.inetSocketAddress(
                    new InetSocketAddress(addresses.get(0), broker.port())))
            .setHost(broker.host().replaceAll("[\\[\\]]", ""))
            .setPort(broker.port())
            .setSsl(broker.tls());
    return client
        .connect(options)
        .recover(
            error ->
                addresses.size() > 1 && error instanceof SocketException
                    ? dial(addresses.subList(1, addresses.size()))
                    : Future.failedFuture(
                        error instanceof SSLException ? explained(error) : error));
  }

  /** Vert.x gives one message for every failure of TLS. The innermost cause says which it was. */
  private static SSLException explained(Throwable error) {
    Throwable cause = error;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    String hint =
        cause instanceof CertPathBuilderException || cause instanceof CertPathValidatorException
            ? "its certificate is not trusted; name its authority with --mqtt-ca"
            : cause instanceof CertificateException ? "its certificate does not fit" : "TLS fails";
    return new SSLException(
        hint + " (" + ExceptionMessages.describe(cause).replaceFirst(": \\p{XDigit}+$", "") + ")",
        error);
  }
}
