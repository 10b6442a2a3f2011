package coda.cli.commands;

import coda.analysis.Engine;
import coda.cli.report.Workspace;
import coda.context.calendar.Site;
import coda.context.engine.Database;
import coda.context.formats.HeaderMode;
import coda.vm.Host;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of each command that puts an app on a host. */
public final class HostFlags {
  static final String HOST_HELP =
      "The host: a file, or several joined with commas. With none, the host is empty.";

  @Option(
      names = "--timeout",
      paramLabel = "S",
      converter = PositiveConverters.Seconds.class,
      description = "The seconds that one verification may take (default: 60).")
  private @Nullable Duration timeout;

  @Mixin private FactLimitFlag facts = new FactLimitFlag();

  @Mixin private HeaderFlags headers = new HeaderFlags();

  @Mixin private SiteFlags siteFlags = new SiteFlags();

  @Option(
      names = "--engine",
      paramLabel = "symbolic|explicit",
      description =
          "Whether to verify whole sets of contexts at once, or to list them (default: symbolic).")
  private Engine engine = Engine.SYMBOLIC;

  @Option(
      names = "--strict",
      description = "Reject any app that may never come to rest, or that can fail after a restart.")
  private boolean strict;

  /** Returns the limit on derived facts, with a lower default than the usual one. */
  long maxFacts(long lower) {
    return facts.value == Database.DEFAULT_MAX_DERIVED ? Math.min(lower, facts.value) : facts.value;
  }

  /** Puts a host on the system's clock. */
  Host.Builder onSystemClock(Host.Builder host) {
    return host.zone(siteFlags.real().zone()).clock(Instant.now());
  }

  /** Describes the host that one {@code --host} names, on a virtual clock. */
  public Host.Builder builder(@Nullable String files, Workspace workspace) {
    return builder(files == null ? List.of() : workspace.split(files), workspace);
  }

  public Host.Builder builder(List<String> files, Workspace workspace) {
    Host.Builder builder =
        Host.builder()
            .output(workspace.out().forApp())
            .maxDerivedFacts(facts.value)
            .engine(engine)
            .strict(strict)
            .onProgress(workspace.err()::status);
    Site site = siteFlags.virtual();
    builder.zone(site.zone()).clock(site.virtualStart());
    if (site.location() != null) {
      builder.location(site.location().latitude(), site.location().longitude());
    }
    if (timeout != null) {
      builder.timeout(timeout);
    }
    for (String file : files) {
      HeaderMode header = headers.of(file, workspace);
      if (header == HeaderMode.UNKNOWN) {
        builder.file(workspace.resolve(file), file);
      } else {
        builder.table(workspace.resolve(file), file, header == HeaderMode.PRESENT);
      }
    }
    return builder;
  }
}
