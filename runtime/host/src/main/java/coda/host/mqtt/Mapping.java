package coda.host.mqtt;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Source;
import coda.context.syntax.Atom;
import coda.context.syntax.Predicate;
import coda.host.template.MappingFields;
import coda.vm.json.JsonValue;
import io.vertx.core.buffer.Buffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The file of {@code --mqtt-map}. It says which facts and events the messages on each topic become,
 * where each emitted event is published, and how devices follow outputs.
 */
public final class Mapping {
  public static final Mapping NONE = new Mapping(List.of(), Map.of(), List.of());

  /** How the JSON of an event is published, and how long it may wait for that. */
  record Destination(Function<String, Message> message, Optional<Duration> maxAge) {}

  private final List<Device> devices;
  private final TopicTrie<Integer> deviceNumbers = new TopicTrie<>();
  private final Map<String, Destination> destinations;

  final List<MappedOutput> outputs;

  private Mapping(
      List<Device> devices, Map<String, Destination> destinations, List<MappedOutput> outputs) {
    this.outputs = outputs;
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
    JsonValue json = JsonValue.object(file).allowing("devices", "publish", "outputs");
    Map<String, Destination> destinations = new HashMap<>();
    json.members("publish")
        .forEach((event, written) -> destinations.put(event, destination(written)));
    List<Device> devices = json.items("devices").stream().map(Device::of).toList();
    return new Mapping(devices, destinations, outputs(json.members("outputs"), devices));
  }

  private static List<MappedOutput> outputs(Map<String, JsonValue> entries, List<Device> devices) {
    Set<Predicate> reported =
        devices.stream()
            .flatMap(device -> device.readingsOf(Map.of()).stream())
            .map(Atom::predicate)
            .collect(Collectors.toSet());
    List<MappedOutput> outputs = new ArrayList<>();
    Map<String, MappedOutput> firstOfName = new HashMap<>();
    entries.forEach(
        (pattern, written) -> {
          MappedOutput entry = MappedOutput.of(pattern, written, reported);
          Predicate predicate = entry.output().predicate();
          MappedOutput first = firstOfName.computeIfAbsent(predicate.name(), name -> entry);
          if (!first.output().predicate().equals(predicate)
              || first.valueColumn() != entry.valueColumn()) {
            throw written.refuse(
                "`" + pattern + "` has another shape than `" + first.output() + "`",
                "give both as many columns, with `Value` in the same one");
          }
          outputs.add(entry);
        });
    return outputs;
  }

  private static Destination destination(JsonValue written) {
    JsonValue topic =
        written.fields().isEmpty()
            ? written
            : written.allowing("topic", "payload", "omit_none", "max_age").required("topic");
    return new Destination(
        MessageTemplate.of(topic, written)::fillFromEvent, MappingFields.maxAge(written));
  }

  /** Returns the warnings for a host that has some outputs. */
  public List<Diagnostic> warnings(Set<Predicate> declaredOutputs) {
    return Stream.concat(
            devices.stream().map(Device::warning),
            outputs.stream().map(entry -> entry.warning(declaredOutputs)))
        .flatMap(Optional::stream)
        .toList();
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
    return deviceNumbers
        .matching(topic)
        .distinct()
        .sorted()
        .map(devices::get)
        .filter(device -> device.speaksOn(topic))
        .toList();
  }

  Destination destinationOf(String event) {
    return destinations.getOrDefault(
        event,
        new Destination(
            json -> new Message("coda/events/" + event, Buffer.buffer(json), false),
            Optional.empty()));
  }
}
