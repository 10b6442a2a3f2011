package coda.system;

import static org.assertj.core.api.Assertions.assertThat;

import coda.cli.Transcript;
import coda.context.Source;
import coda.host.fleet.FleetOrder;
import coda.host.fleet.SigningKeys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Three hosts and a broker. */
class FleetTest {
  private static final String ORDERS = "coda/fleets/shop/orders/";

  @TempDir Path directory;

  private String flags = "";

  private RunningHost join(String id, String facts) throws IOException {
    Path home = Files.createDirectories(directory.resolve(id));
    Files.writeString(home.resolve("host.dl"), facts);
    return new RunningHost(
        home, ("--host host.dl --trust ../fleet.pub --id " + id + flags).split(" ", -1));
  }

  private Transcript.Result fleet(String arguments) {
    return Transcript.run("fleet " + arguments + flags, directory);
  }

  private void awaitStatus(String... texts) throws InterruptedException {
    RunningHost.eventually(() -> assertThat(fleet("status").out()).contains(texts));
  }

  private void writeApp(String greeting) throws IOException {
    Files.writeString(
        directory.resolve("till.coda"),
        "context { system printer. }\nlet main () = adapt { | printer -> println \""
            + greeting
            + "\" }");
  }

  @ParameterizedTest
  @MethodSource("coda.system.TestBroker#kinds")
  void eachHostVerifiesForItselfAndFollowsOnlyTrustedOrders(String kind) throws Exception {
    Transcript.run("fleet keygen", directory);
    writeApp("first");
    try (TestBroker broker = new TestBroker(kind, directory)) {
      flags = " --fleet shop --mqtt " + broker.url();
      try (RunningHost north = join("north", "printer. floor(1).");
          RunningHost kiosk = join("kiosk", "printer. volatile printer.")) {
        try (RunningHost south = join("south", "printer. floor(2).")) {
          awaitStatus("online\n  3 hosts");
          // Moquette does not retain a last will, so there the host must leave in good order.
          if (kind.equals("moquette")) {
            south.stop();
          }
        }
        awaitStatus("offline\n  1 host: south");

        Transcript.Result verified = fleet("verify till.coda");
        assertThat(verified.out())
            .contains(
                "viable: 2 hosts: north and south",
                "rejected: 1 host: kiosk",
                "3 profiles, 2 verifications");
        assertThat(verified.exit()).isEqualTo(1);
        Transcript.Result deployed = fleet("deploy till.coda");
        assertThat(deployed.out())
            .contains(
                "deployed\n  1 host: north",
                "offline; it will catch up\n  1 host: south",
                "rejected: till.coda:2:15: no case of this adapt applies");
        assertThat(deployed.exit()).isEqualTo(1);
        assertThat(north.logOf("till")).isEqualTo("first\n");
        assertThat(kiosk.get("/v1/apps/till").status()).isEqualTo(404);

        try (RunningHost south = join("south", "printer. floor(2).")) {
          awaitStatus("till: running\n  2 hosts: north and south");
          broker.stop();
          broker.start();
          awaitStatus("online\n  3 hosts", "till: running\n  2 hosts");

          writeApp("second");
          assertThat(fleet("deploy till.coda --where floor(2)").out())
              .contains("deployed\n  1 host: south", "not selected\n  2 hosts");
          assertThat(south.logOf("till")).endsWith("second\n");
          refusesForgeries(broker.client());
          assertThat(north.logOf("till")).isEqualTo("first\n");
          assertThat(south.logOf("till")).endsWith("second\n");

          assertThat(fleet("undeploy till").out()).contains("removed\n  3 hosts");
          assertThat(south.get("/v1/apps/till").status()).isEqualTo(404);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("coda.system.TestBroker#kinds")
  void anOperatorsMistakesAreReportedAndLoseNothing(String kind) throws Exception {
    Transcript.run("fleet keygen", directory);
    Transcript.run("fleet keygen stranger", directory);
    writeApp("good");
    Files.writeString(directory.resolve("boom.coda"), "let main () = abort \"boom\"");
    try (TestBroker broker = new TestBroker(kind, directory)) {
      flags = " --fleet shop --mqtt " + broker.url();
      try (RunningHost north = join("north", "printer.")) {
        awaitStatus("online\n  1 host");
        assertThat(fleet("deploy till.coda").exit()).isZero();

        Transcript.Result untrusted = fleet("undeploy till --key stranger.key");
        assertThat(untrusted.err()).contains("no host of this fleet trusts this key");
        assertThat(untrusted.exit()).isEqualTo(2);
        Transcript.Result failed = fleet("deploy boom.coda");
        assertThat(failed.out()).contains("failed: boom.coda:1:15: the app aborts");
        assertThat(failed.exit()).isEqualTo(4);
        assertThat(north.log()).doesNotContain("another host");

        Path elsewhere = Files.createDirectory(directory.resolve("twin"));
        try (RunningHost twin =
            new RunningHost(
                elsewhere, ("--trust ../stranger.pub --id north" + flags).split(" ", -1))) {
          RunningHost.eventually(
              () -> assertThat(north.log()).contains("another host has joined the fleet as north"));
          awaitStatus("till: an order is refused");
          twin.stop();
        }
        awaitStatus("online\n  1 host", "till: running");
        assertThat(fleet("verify till.coda").exit()).isZero();

        try (RunningHost south =
            new RunningHost(
                elsewhere, ("--trust ../stranger.pub --id south" + flags).split(" ", -1))) {
          awaitStatus("online\n  2 hosts");
          Transcript.Result partly = fleet("deploy till.coda");
          assertThat(partly.out() + partly.err())
              .contains("deployed\n  1 host: north", "refused: its signature is not");
          assertThat(partly.exit()).isEqualTo(1);
          assertThat(south.get("/v1/apps/till").status()).isEqualTo(404);
        }
      }
    }
  }

  @Test
  void aBrokerThatHangsUpIsTriedAgainButNotForEver() throws Exception {
    try (TestBroker broker = new TestBroker("moquette", directory);
        Relay brief = new Relay(broker, 1);
        Relay lasting = new Relay(broker, Integer.MAX_VALUE)) {
      flags = " --fleet shop --mqtt " + brief.url();
      assertThat(fleet("status").err()).isEmpty();

      flags = " --fleet shop --mqtt " + lasting.url();
      Transcript.Result result = fleet("status");
      assertThat(result.err()).contains("the broker").doesNotContain("null");
      assertThat(result.exit()).isEqualTo(2);
    }
  }

  private void refusesForgeries(MqttClient forger) throws Exception {
    writeApp("forged");
    Transcript.run("build till.coda", directory);
    Transcript.run("fleet keygen stranger", directory);
    byte[] bundle = Files.readAllBytes(directory.resolve("till.cob"));
    long later = System.currentTimeMillis() + 1000;
    byte[] altered = sign(new FleetOrder("shop", "till", later, null, bundle), "fleet");
    altered[altered.length / 2] ^= 1;

    refuses(forger, bundle, "it is not a signed order");
    refuses(forger, altered, "or it has been altered");
    refuses(
        forger,
        sign(new FleetOrder("shop", "till", 7, null, bundle), "fleet"),
        "its version 7 is older");
    refuses(
        forger,
        sign(new FleetOrder("shop", "till", later, null, bundle), "stranger"),
        "not that of a trusted key");
    refuses(
        forger,
        sign(new FleetOrder("lab", "till", later, null, bundle), "fleet"),
        "it was signed for till in the fleet lab");
  }

  private byte[] sign(FleetOrder order, String key) throws IOException {
    return order.sign(
        SigningKeys.readPrivate(
            new Source(key, Files.readString(directory.resolve(key + ".key")))));
  }

  private void refuses(MqttClient forger, byte[] message, String reason) throws Exception {
    forger.publish(ORDERS + "till", message, 1, true);
    RunningHost.eventually(
        () ->
            assertThat(fleet("status").out())
                .containsPattern("an order is refused: .*" + reason + ".*\n  3 hosts"));
  }

  @ParameterizedTest
  @MethodSource("coda.system.TestBroker#kinds")
  void aBrokerMayAskForAPasswordOverTls(String kind) throws Exception {
    Transcript.run("fleet keygen", directory);
    Certificates.write(directory);
    writeApp("guarded");
    try (TestBroker broker = new TestBroker(kind, directory, true)) {
      String trust = " --mqtt-ca " + directory.resolve("cert.pem");
      String secure = " --fleet shop --mqtt " + broker.url().replace("//", "//ada:%s@");
      flags = secure.formatted("wrong") + trust;
      assertThat(fleet("status").err()).contains("cannot use the broker").doesNotContain("wrong");
      flags = secure.formatted(Certificates.PASSWORD);
      assertThat(fleet("status").err()).contains("cannot use the broker");
      flags += trust;
      try (RunningHost north = join("north", "printer.")) {
        awaitStatus("online\n  1 host");
        assertThat(fleet("deploy till.coda").exit()).isZero();
        assertThat(north.logOf("till")).isEqualTo("guarded\n");
      }
    }
  }
}
