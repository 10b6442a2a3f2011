package coda.system;

import static org.assertj.core.api.Assertions.assertThat;

import coda.cli.Transcript;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The flags that change how a host is reached and fed. */
class HostSetupTest {
  @TempDir Path directory;

  @Test
  void withTlsAClientMustTrustTheCertificate() throws Exception {
    Certificates.write(directory);
    try (RunningHost host =
        new RunningHost(directory, "--tls-cert", "cert.pem", "--tls-key", "key.pem")) {
      assertThat(host.url).startsWith("https://");
      assertThat(host.coda("status --ca cert.pem").out()).isEqualTo("no app is deployed\n");
      assertThat(host.coda("status").err()).contains("cannot trust", "--ca");
    }
    assertThat(RunningHost.refusal(directory, "--tls-cert", "key.pem", "--tls-key", "key.pem"))
        .contains("PEM files");
  }

  @Test
  void sensorsGiveWhatDeviceDeclaresAndARateIsKeptForEachToken() throws Exception {
    String backup = Commands.ROOT.resolve("apps/backup/backup.coda").toString();
    Files.writeString(directory.resolve("this.dl"), Transcript.run("probe", directory).out());
    assertThat(Transcript.run("verify " + backup + " --host this.dl", directory).out())
        .startsWith("viable");
    Files.writeString(
        directory.resolve("hour.coda"),
        "import Device  let main () = adapt { hour(?h), power(_) -> print (show h) }");
    assertThat(Integer.parseInt(Transcript.run("run hour.coda --sensors", directory).out()))
        .isBetween(0, 23);
    try (RunningHost host = new RunningHost(directory, "--sensors", "--max-rate", "5")) {
      assertThat(host.coda("deploy " + backup).out()).isEqualTo("backup: running\n");
      assertThat(host.logOf("backup")).containsAnyOf("backing up", "waiting for");
      assertThat(host.patch("tell", "hour(3)").status()).isEqualTo(409);
      assertThat(
              IntStream.range(0, 1000)
                  .map(i -> host.get("/v1/apps").status())
                  .anyMatch(status -> status == 429))
          .isTrue();
      String readOnly = Files.readString(directory.resolve("data/read-token")).strip();
      assertThat(RunningHost.send(host.request("GET", "/v1/apps", readOnly, new byte[0])).status())
          .isEqualTo(200);
    }
  }
}
