package coda.cli.commands;

import coda.cli.report.Workspace;
import coda.host.zigbee.Rooms;
import coda.lang.modules.ModuleLoader;
import coda.support.text.SourceFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag of each command that reads the devices of Zigbee2MQTT. */
final class RoomsFlag {
  @Option(
      names = "--rooms",
      paramLabel = "RULE|FILE",
      description =
          "The rooms of Zigbee devices: a rule on names (default: {Room}/*), or a JSON file.")
  private @Nullable String given;

  boolean isGiven() {
    return given != null;
  }

  Rooms rooms(Workspace workspace) {
    if (given == null) {
      return Rooms.BY_FOLDER;
    }
    return Rooms.isRule(given)
        ? Rooms.ofRule(given)
        : Rooms.of(SourceFiles.read(workspace.resolve(given), given, ModuleLoader.MAX_MEGABYTES));
  }
}
