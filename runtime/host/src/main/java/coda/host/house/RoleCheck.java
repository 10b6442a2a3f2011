package coda.host.house;

import coda.context.syntax.Constant;
import coda.host.drive.Control;
import coda.support.Escapes;
import coda.support.Prose;
import coda.support.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * Finds what the user's host files say of devices to no effect, such as a role for a misspelt name.
 * Nothing else would show it, since apps simply find no such device. Any thread may call this.
 */
final class RoleCheck {
  private static final int MAX_SHOWN = 20;

  private final HouseActuators house;

  /** The rows of the host's predicates of these names. */
  volatile List<List<Constant>> unlisted = List.of();

  volatile List<List<Constant>> enforced = List.of();
  volatile List<List<Constant>> defaults = List.of();

  RoleCheck(HouseActuators house) {
    this.house = house;
  }

  /** Returns a line for each mistake, once all devices are known. */
  List<String> problems() {
    if (!house.linksAwaited.isEmpty()) {
      return List.of();
    }
    Set<String> absent = new TreeSet<>();
    List.of(unlisted, enforced, defaults)
        .forEach(rows -> rows.forEach(row -> absent.add(row.get(0).unquoted())));
    absent.removeIf(house.devices::containsKey);
    house.mapped.forEach(control -> absent.remove(control.device()));

    List<String> lines = new ArrayList<>();
    absent.stream().limit(MAX_SHOWN).map(this::noSuchDevice).forEach(lines::add);
    defaults.stream().flatMap(row -> flawOf(row).stream()).limit(MAX_SHOWN).forEach(lines::add);
    return lines.stream().map(line -> Escapes.visible(line) + "\n").toList();
  }

  private String noSuchDevice(String name) {
    return "the host's files name "
        + name
        + ", but the house has no such device; "
        + Spelling.suggest(name, house.devices.keySet(), "`coda import` prints the names");
  }

  private Optional<String> flawOf(List<Constant> row) {
    Control control = HouseVocabulary.control(row);
    HouseActuators.Listed device = house.devices.get(control.device());
    if (device == null) {
      return Optional.empty();
    }
    String lead =
        "the default for " + control.property() + " of " + control.device() + " has no effect, as ";
    List<String> settable =
        device.properties().values().stream()
            .filter(DeviceProperty::settable)
            .map(DeviceProperty::name)
            .toList();
    if (!settable.contains(control.property())) {
      String takes =
          settable.isEmpty() ? "no command" : "only " + Prose.abridged(settable, 5, "and");
      return Optional.of(lead + "the device takes " + takes);
    }
    Constant value = row.get(2);
    return value.equals(HouseActuators.UNCHANGED) || house.admits(control, value)
        ? Optional.empty()
        : Optional.of(lead + value + " is not among its values");
  }
}
