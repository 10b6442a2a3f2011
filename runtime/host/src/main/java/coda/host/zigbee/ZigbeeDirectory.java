package coda.host.zigbee;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.host.house.DeviceDescription;
import coda.vm.json.JsonValue;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The devices of a network, as the message {@code bridge/devices} lists them. */
public final class ZigbeeDirectory {
  /** A device takes about 3.5 KB. */
  public static final int MAX_MEGABYTES = 32;

  static final String TOPIC = "bridge/devices";

  private static final String HELP =
      "give the JSON array that Zigbee2MQTT publishes on zigbee2mqtt/" + TOPIC;

  /** A broker hangs up on a topic with one of these. */
  private static final Pattern NOT_IN_A_TOPIC = Pattern.compile("[+#\\p{Cc}]");

  private final Rooms rooms;
  private final Map<String, ZigbeeDevice> devices = new LinkedHashMap<>();

  /** The names of all devices and parts. */
  private final Set<String> taken = new HashSet<>();

  private ZigbeeDirectory(Rooms rooms) {
    this.rooms = rooms;
  }

  /**
   * Reads a list. What it does not understand of a device is named in that device's description.
   *
   * @throws DiagnosticException if the text is not an array of devices, each with its own name
   */
  public static ZigbeeDirectory of(Source source, Rooms rooms) {
    ZigbeeDirectory list = new ZigbeeDirectory(rooms);
    List<JsonValue> entries =
        JsonValue.array(source, HELP).items().stream()
            .filter(entry -> !new Expose(entry).text("type").equals("Coordinator"))
            .toList();
    for (JsonValue entry : entries) {
      if (!list.taken.add(nameOf(entry))) {
        throw entry
            .field("friendly_name")
            .orElse(entry)
            .refuse("an earlier device has this name too", "rename one of the two");
      }
    }
    entries.forEach(list::add);
    return list;
  }

  private static String nameOf(JsonValue entry) {
    return Stream.of("friendly_name", "ieee_address")
        .map(new Expose(entry)::text)
        .filter(name -> !name.isEmpty())
        .findFirst()
        .orElseThrow(() -> entry.refuse("this is not a device, as it has no friendly_name", HELP));
  }

  private void add(JsonValue entry) {
    String name = nameOf(entry);
    String address = new Expose(entry).text("ieee_address");
    List<Expose> exposes =
        entry.field("definition").map(json -> new Expose(json).items("exposes")).orElse(List.of());
    Optional<String> obstacle = obstacle(entry, name, exposes);
    List<DevicePart> parts = new ArrayList<>();
    byEndpoint(obstacle.isPresent() ? List.of() : exposes)
        .forEach(
            (endpoint, own) ->
                parts.add(
                    part(
                        new Rooms.Names(partName(name, endpoint), name, address),
                        new Exposes(own),
                        obstacle)));
    devices.put(name, new ZigbeeDevice(address, name, parts));
  }

  /** Says why nothing of a device can be used, if that is so. */
  private static Optional<String> obstacle(JsonValue entry, String name, List<Expose> exposes) {
    if (new Expose(entry).text("disabled").equals("true")) {
      return Optional.of("everything, as it is disabled in Zigbee2MQTT");
    } else if (NOT_IN_A_TOPIC.matcher(name).find()) {
      return Optional.of("everything, as its name cannot be a topic");
    }
    return exposes.isEmpty()
        ? Optional.of("everything, as Zigbee2MQTT does not say what it can do")
        : Optional.empty();
  }

  /**
   * Groups exposes by their endpoints. The device itself comes first, under the empty name. A
   * device with one endpoint is not split, unless the device has that capability too.
   */
  private static Map<String, List<Expose>> byEndpoint(List<Expose> exposes) {
    Map<String, List<Expose>> groups = new LinkedHashMap<>();
    groups.put("", new ArrayList<>());
    for (Expose expose : exposes) {
      groups.computeIfAbsent(expose.text("endpoint"), key -> new ArrayList<>()).add(expose);
    }
    long capabilities = exposes.stream().map(e -> e.type() + " " + e.name()).distinct().count();
    return groups.size() == 2 && capabilities == exposes.size() ? Map.of("", exposes) : groups;
  }

  /** Names an endpoint as Zigbee2MQTT's topics do, unless a device has that very name. */
  private String partName(String device, String endpoint) {
    if (endpoint.isEmpty()) {
      return device;
    }
    String name = device + "/" + endpoint;
    while (!taken.add(name)) {
      name += "#";
    }
    return name;
  }

  private DevicePart part(Rooms.Names names, Exposes exposes, Optional<String> obstacle) {
    Set<String> kinds = new LinkedHashSet<>(exposes.kinds);
    boolean hasButtons = !exposes.actions.isEmpty();
    if (hasButtons) {
      kinds.add("button");
    }
    kinds.addAll(rooms.kindsOf(names, exposes.fields.keySet(), hasButtons));
    return new DevicePart(
        new DeviceDescription(
            names.part(),
            List.copyOf(kinds),
            rooms.roomOf(names).orElse(null),
            exposes.fields.values().stream().map(StateField::property).toList(),
            List.copyOf(exposes.buttons),
            obstacle.map(List::of).orElseGet(exposes::skipped)),
        exposes.fields,
        exposes.actions);
  }

  /** Returns the devices by their names. */
  Map<String, ZigbeeDevice> devices() {
    return devices;
  }

  public List<DeviceDescription> descriptions() {
    return devices.values().stream()
        .flatMap(device -> device.parts().stream())
        .map(DevicePart::description)
        .toList();
  }

  /** Warns of each entry in the file of rooms that fits no device. */
  public List<Diagnostic> warnings() {
    List<Rooms.Names> all = new ArrayList<>();
    for (ZigbeeDevice device : devices.values()) {
      device
          .parts()
          .forEach(part -> all.add(new Rooms.Names(part.name(), device.name(), device.address())));
    }
    return rooms.unused(all);
  }
}
