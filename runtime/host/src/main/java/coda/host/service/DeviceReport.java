package coda.host.service;

import coda.context.host.FactChange;
import coda.vm.json.JsonValue;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What one message from a device says. All of it is stored in one commit.
 *
 * @param parts the facts, in parts that are each taken or refused whole
 * @param settings what the message's source must remember across a restart; nothing removes a key
 */
public record DeviceReport(
    List<FactChange> parts, List<Occurrence> events, Map<String, Optional<String>> settings) {
  /** An event, with the object that has its fields. */
  public record Occurrence(String event, JsonValue object) {}

  /** Returns a report of facts alone. */
  public static DeviceReport of(FactChange facts) {
    return new DeviceReport(List.of(facts), List.of(), Map.of());
  }
}
