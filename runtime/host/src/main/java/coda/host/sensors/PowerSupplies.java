package coda.host.sensors;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/**
 * Tells the machine's batteries from those of its mice, keyboards and game pads. On Linux, OSHI
 * lists both kinds and leaves out the attribute that parts them, so it is read from sysfs.
 */
final class PowerSupplies {
  static final Path SYSFS = Path.of("/sys/class/power_supply");

  /** The names that drivers give to peripherals, for those that report no scope. */
  private static final Pattern PERIPHERAL = Pattern.compile("(hid|wacom)[-_p].*|.*controller.*");

  private PowerSupplies() {}

  /** Takes a supply's name. One that the folder does not list, as on other systems, counts. */
  static boolean powersTheMachine(Path folder, String name) {
    if (!Files.isDirectory(folder)) {
      return true;
    }
    try {
      return !Files.readString(folder.resolve(name).resolve("scope")).strip().equals("Device");
    } catch (IOException noScope) {
      return !PERIPHERAL.matcher(name).matches();
    }
  }
}
