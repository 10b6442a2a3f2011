package coda.host;

import coda.host.mqtt.Broker;
import coda.host.mqtt.Mapping;
import coda.vm.Host;
import coda.vm.exec.Allowance;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * All that a host is started with.
 *
 * @param host its files, externs and limits on verification
 * @param resetsContext whether to drop the stored changes to the host's facts
 * @param rate the requests a second that each token may make
 * @param console takes lines for whoever runs the host, from any thread
 */
public record Settings(
    Host.Builder host,
    Allowance.Limits limits,
    Data data,
    boolean resetsContext,
    Address address,
    long rate,
    boolean sensors,
    @Nullable Mqtt mqtt,
    Map<String, String> environment,
    Consumer<String> console) {
  /** The data folder, and what messages call it. */
  public record Data(Path folder, String name) {}

  /** Where to listen. */
  public record Address(String bind, int port, @Nullable Tls tls) {}

  /** The PEM files of a certificate chain and its key. */
  public record Tls(Path certificate, Path key) {}

  /** A broker, and what its topics mean. */
  public record Mqtt(Broker broker, Mapping mapping) {}
}
