package coda.host.mqtt;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.support.text.Cursor;
import coda.support.text.Durations;
import coda.vm.json.JsonValue;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The file of {@code --mqtt-map}. It says which facts and events the messages on each topic become,
 * and where each emitted event is published.
 */
public final class Mapping {
  public static final Mapping NONE = new Mapping(List.of(), Map.of());

  /** Where an event is published, and how long it may wait for that. */
  record Destination(String topic, Optional<Duration> maxAge) {}

  private final List<Device> devices;
  private final TopicTrie<Integer> deviceNumbers = new TopicTrie<>();
  private final Map<String, Destination> destinations;

  private Mapping(List<Device> devices, Map<String, Destination> destinations) {
    this.devices = devices;
    this.destinations = destinations;
    for (int i = 0; i < devices.size(); i++) {
      deviceNumbers.add(devices.get(i).topic().filter(), i);
      for (Topic topic : devices.get(i).availability()) {
        deviceNumbers.add(topic.filter(), i);
      }
    }
  }

  /** Reads a mapping, or throws {@link DiagnosticException}. */
  public static Mapping of(Source file) {
    JsonValue json = JsonValue.object(file).allowing("devices", "publish");
    Map<String, Destination> destinations = new HashMap<>();
    json.members("publish")
        .forEach((event, written) -> destinations.put(event, destination(written)));
    return new Mapping(json.items("devices").stream().map(Device::of).toList(), destinations);
  }

  private static Destination destination(JsonValue written) {
    JsonValue topic =
        written.fields().isEmpty()
            ? written
            : written.allowing("topic", "max_age").required("topic");
    if (Topic.of(topic).filter().contains("+")) {
      throw topic.refuse("an event is published to one topic", "write each level out");
    }
    return new Destination(topic.string(), written.field("max_age").map(Mapping::age));
  }

  private static Duration age(JsonValue written) {
    try {
      Cursor cursor = new Cursor(new Source("", written.string()), 0);
      Duration age = Durations.read(cursor);
      if (cursor.position() == written.string().length() && !age.isZero()) {
        return age;
      }
    } catch (DiagnosticException e) {
      // Its place would not be in the mapping's file.
    }
    throw written.refuse("this is not an age", "write a time in quotes, such as \"30s\" or \"5m\"");
  }

  public List<Diagnostic> warnings() {
    return devices.stream().flatMap(device -> device.warning().stream()).toList();
  }

  /**
   * Returns the filters of all topics. Those of availability come first, as readings depend on
   * them.
   */
  List<String> filters() {
    return Stream.concat(
            devices.stream().flatMap(device -> device.availability().stream()),
            devices.stream().map(Device::topic))
        .map(Topic::filter)
        .distinct()
        .toList();
  }

  /**
   * Returns the devices that report or say their availability on a topic, in the mapping's order.
   */
  List<Device> devicesOn(String topic) {
    return deviceNumbers.matching(topic).distinct().sorted().map(devices::get).toList();
  }

  Destination destinationOf(String event) {
    return destinations.getOrDefault(
        event, new Destination("coda/events/" + event, Optional.empty()));
  }
}
