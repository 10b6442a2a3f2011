package coda.cli.commands;

import coda.cli.report.Workspace;
import coda.host.https.Authorities;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag of each command that is a client of Home Assistant or of webhooks. */
final class AuthoritiesFlag {
  @Option(
      names = "--https-ca",
      paramLabel = "FILE",
      description = "PEM certificates to trust for https:// URLs, besides the system's.")
  private @Nullable String file;

  Authorities authorities(Workspace workspace) {
    return file == null ? Authorities.SYSTEM : Authorities.adding(workspace.existing(file), file);
  }
}
