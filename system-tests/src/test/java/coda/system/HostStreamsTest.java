package coda.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

@Isolated("it fails if the event loop is held up, which other tests' load could cause")
class HostStreamsTest {
  @TempDir Path directory;

  @Test
  void stalledStreamsDoNotHoldUpOtherRequests() throws Exception {
    List<Socket> stalled = new ArrayList<>();
    try (RunningHost host = new RunningHost(List.of("env", "_JAVA_OPTIONS=-Xmx256m"), directory)) {
      host.deploy(
          "echo",
          "event In = {s : string}  event Out = {s : string}  on In e -> emit Out {s = e.s}");
      for (int i = 0; i < 99; i++) {
        Socket socket =
            new Socket(InetAddress.getLoopbackAddress(), URI.create(host.url).getPort());
        stalled.add(socket);
        socket
            .getOutputStream()
            .write(
                ("GET /v1/stream HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer "
                        + host.token
                        + "\r\n\r\n")
                    .getBytes(UTF_8));
        assertThat(socket.getInputStream().read()).isEqualTo('H');
      }
      for (int i = 0; i < 30; i++) {
        assertThat(
                host.call("POST", "/v1/events/In", "{\"s\": \"" + "x".repeat(500_000) + "\"}")
                    .status())
            .isEqualTo(200);
      }
      assertThat(host.get("/health").status()).isEqualTo(200);
      assertThat(host.log()).doesNotContain("OutOfMemory", "blocked");
    } finally {
      for (Socket socket : stalled) {
        socket.close();
      }
    }
  }
}
