package coda.cli.commands;

import coda.cli.remote.HostClient;
import coda.cli.report.Workspace;
import coda.host.store.DataFolder;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of each command that calls a host. */
final class ConnectionFlags {
  static final String DEFAULT_DATA = "data";
  static final int DEFAULT_PORT = 7070;

  @Option(
      names = "--url",
      paramLabel = "URL",
      description = "The running host (default: CODA_URL, or http://127.0.0.1:7070).")
  private @Nullable String url;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Its folder, for the token if CODA_TOKEN is not set (default: data).")
  private String data = DEFAULT_DATA;

  @Option(
      names = "--ca",
      paramLabel = "FILE",
      description = "The PEM certificates to trust, in place of the system's.")
  private @Nullable String authority;

  boolean hasUrl() {
    return url != null;
  }

  HostClient client(Workspace workspace) {
    String help = "set CODA_TOKEN, or name the host's folder with --data";
    try {
      String token =
          DataFolder.Token.FULL
              .find(workspace.resolve(data), System.getenv())
              .orElseThrow(() -> Workspace.fileError(data, "there is no token here", help));
      return new HostClient(
          url != null
              ? url
              : System.getenv().getOrDefault("CODA_URL", "http://127.0.0.1:" + DEFAULT_PORT),
          token,
          authority == null ? null : workspace.resolve(authority));
    } catch (IOException e) {
      throw Workspace.fileError(data, "the token here cannot be read", help);
    }
  }
}
