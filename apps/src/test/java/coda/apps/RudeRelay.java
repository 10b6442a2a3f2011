package coda.apps;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;

/** Stands before a broker, and hangs up on its first clients as soon as it has let them in. */
final class RudeRelay implements AutoCloseable {
  private static final byte[] ACCEPTED = {0x20, 2, 0, 0};

  private final ServerSocket door = new ServerSocket(0, 8, InetAddress.getLoopbackAddress());

  /** Ends when one of its sockets is closed. */
  private interface Errand {
    void run() throws IOException;
  }

  RudeRelay(TestBroker broker, int hangUps) throws IOException {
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
            Socket client = door.accept();
            Socket server = new Socket(InetAddress.getLoopbackAddress(), port);
            start(() -> copy(server, client));
            start(() -> copy(client, server));
          }
        });
  }

  private static void copy(Socket from, Socket to) throws IOException {
    try (from;
        to) {
      to.setTcpNoDelay(true);
      from.getInputStream().transferTo(to.getOutputStream());
    }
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
  }
}
