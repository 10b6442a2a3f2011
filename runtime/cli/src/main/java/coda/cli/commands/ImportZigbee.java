package coda.cli.commands;

import coda.cli.report.ExitCode;
import coda.cli.report.Workspace;
import coda.context.Source;
import coda.host.house.HouseFile;
import coda.host.zigbee.Rooms;
import coda.host.zigbee.ZigbeeAddress;
import coda.host.zigbee.ZigbeeDirectory;
import coda.support.text.SourceFiles;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "zigbee2mqtt", description = "Print the devices that Zigbee2MQTT lists.")
final class ImportZigbee extends Subcommand {
  @Parameters(
      paramLabel = "URL|FILE",
      description =
          "Its broker, as mqtt[s]://[USER@]HOST[:PORT][/BASE], or a file with its message bridge/devices."
              + " The password is CODA_MQTT_PASSWORD.")
  private String origin = "";

  @Mixin private RoomsFlag rooms = new RoomsFlag();

  @Option(
      names = "--mqtt-ca",
      paramLabel = "FILE",
      description = "The PEM certificates to trust for the broker, in place of the system's.")
  private @Nullable String authority;

  ImportZigbee(Workspace workspace) {
    super(workspace);
  }

  @Override
  ExitCode run() {
    Rooms layout = rooms.rooms(workspace);
    ZigbeeDirectory directory = ZigbeeDirectory.of(list(), layout);
    workspace.report(directory.warnings());
    workspace.out().print(HouseFile.write("Zigbee2MQTT", directory.descriptions()));
    return ExitCode.DONE;
  }

  private Source list() {
    // A URL that lacks its scheme must not be shown as a missing file, since it may hold a
    // password.
    if (!origin.matches("(?s).*(://|:.*@).*")) {
      return SourceFiles.read(workspace.resolve(origin), origin, ZigbeeDirectory.MAX_MEGABYTES);
    }
    Path trusted = authority == null ? null : workspace.existing(authority);
    return ZigbeeAddress.parse(origin, "URL", trusted, System.getenv()).fetchDevices();
  }
}
