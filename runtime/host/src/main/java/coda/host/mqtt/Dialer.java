package coda.host.mqtt;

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
import java.util.List;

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
                    : Future.failedFuture(error));
  }
}
