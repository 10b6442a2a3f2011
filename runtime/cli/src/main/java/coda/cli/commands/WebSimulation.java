package coda.cli.commands;

import static java.util.Objects.requireNonNull;

import coda.cli.remote.HostClient;
import coda.host.Server;
import coda.host.Settings;
import coda.host.https.Authorities;
import coda.vm.Host;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A host for {@code console --web}: on loopback, with a virtual clock, and in a folder that goes
 * when it is closed.
 */
final class WebSimulation implements AutoCloseable {
  private final Path folder;
  private final Server server;
  private final String token = UUID.randomUUID().toString();

  WebSimulation(Host.Builder host, int port, Consumer<String> console) {
    try {
      folder = Files.createTempDirectory("coda");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    try {
      server =
          Server.start(
              new Settings(
                  host.onProgress(line -> {}),
                  HostCommand.limits(HostCommand.ACTIVATION, HostCommand.defaultMegabytes()),
                  new Settings.Data(folder, folder.toString(), false),
                  new Settings.Address("127.0.0.1", port, null, HostCommand.RATE),
                  Settings.World.SIMULATED,
                  false,
                  null,
                  List.of(),
                  Authorities.SYSTEM,
                  null,
                  null,
                  Map.of("CODA_TOKEN", token),
                  console));
    } catch (RuntimeException e) {
      delete();
      throw e;
    }
  }

  /** The token is in the fragment, which a browser does not send. */
  String page() {
    return server.url() + "/#token=" + token;
  }

  HostClient client() {
    return new HostClient(server.url(), token, null);
  }

  void awaitSignal() {
    HostCommand.awaitSignal(server, () -> {});
  }

  @Override
  public void close() {
    server.close();
    delete();
  }

  private void delete() {
    Stream.of(requireNonNull(folder.toFile().listFiles())).forEach(File::delete);
    folder.toFile().delete();
  }
}
