package coda.host.mqtt;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.vm.json.JsonValue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Which topics are which facts and events, and where each emitted event is published. */
public final class Mapping {
  public static final Mapping NONE = new Mapping(List.of(), Map.of());

  final List<Device> devices;
  private final Map<String, String> topics;

  private Mapping(List<Device> devices, Map<String, String> topics) {
    this.devices = devices;
    this.topics = topics;
  }

  /** Reads a mapping, or throws {@link DiagnosticException}. */
  public static Mapping of(Source file) {
    JsonValue json = JsonValue.object(file).allowing("devices", "publish");
    Map<String, String> topics = new HashMap<>();
    json.members("publish")
        .forEach(
            (event, topic) -> {
              if (Topic.of(topic).filter().contains("+")) {
                throw topic.refuse("an event is published to one topic", "write each level out");
              }
              topics.put(event, topic.string());
            });
    return new Mapping(json.items("devices").stream().map(Device::of).toList(), topics);
  }

  String topicOf(String event) {
    return topics.getOrDefault(event, "coda/events/" + event);
  }
}
