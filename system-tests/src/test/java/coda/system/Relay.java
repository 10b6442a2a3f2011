package coda.system;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Stands between clients and a broker, as a network that can fail. */
final class Relay implements AutoCloseable {
  private static final byte[] ACCEPTED = {0x20, 2, 0, 0};

  private final ServerSocket door = new ServerSocket(0, 8, InetAddress.getLoopbackAddress());
  private final Set<Socket> sockets = new HashSet<>();
  private boolean cut;
  private volatile boolean swallowing;

  /** Ends when one of its sockets is closed. */
  private interface Errand {
    void run() throws IOException;
  }

  Relay(TestBroker broker) throws IOException {
    this(broker, 0);
  }

  /** Hangs up on the first clients as soon as it has let them in. */
  Relay(TestBroker broker, int hangUps) throws IOException {
    int port = URI.create(broker.url()).getPort();
    start(
        () -> {
          for (int i = 0; i < hangUps; i++) {
            try (Socket client = door.accept()) {
              int length = client.getInputStream().readNBytes(2)[1];
              client.getInputStream().skipNBytes(length);
              client.getOutputStream().write(ACCEPTED);
            }
          }
          while (!door.isClosed()) {
            connect(door.accept(), port);
          }
        });
  }

  private synchronized void connect(Socket client, int port) throws IOException {
    if (cut) {
      client.close();
      return;
    }
    Socket server = new Socket(InetAddress.getLoopbackAddress(), port);
    sockets.addAll(List.of(client, server));
    start(() -> copy(server, client));
    start(() -> copy(client, server));
  }

  private void copy(Socket from, Socket to) throws IOException {
    try (from;
        to) {
      to.setTcpNoDelay(true);
      byte[] bytes = new byte[1 << 16];
      for (int count; (count = from.getInputStream().read(bytes)) > 0; ) {
        if (!swallowing) {
          to.getOutputStream().write(bytes, 0, count);
        }
      }
    }
  }

  /** Loses all bytes from now on, and leaves the connections open. */
  void swallow() {
    swallowing = true;
  }

  /** Ends all connections, and takes no new ones until it is mended. */
  synchronized void cut() throws IOException {
    cut = true;
    for (Socket socket : sockets) {
      socket.close();
    }
    sockets.clear();
  }

  synchronized void mend() {
    cut = false;
    swallowing = false;
  }

  private static void start(Errand errand) {
    Thread thread =
        new Thread(
            () -> {
              try {
                errand.run();
              } catch (IOException closed) {
                // The test sees what came of it at the other end.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }

  String url() {
    return "mqtt://127.0.0.1:" + door.getLocalPort();
  }

  @Override
  public void close() throws IOException {
    door.close();
    cut();
  }
}
