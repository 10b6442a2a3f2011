package coda.host.mqtt;

import coda.context.DiagnosticException;
import coda.context.host.FactChange;
import coda.context.syntax.Atom;
import coda.host.service.DeviceReport;
import coda.host.service.DropLog;
import coda.vm.json.JsonValue;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Turns each message into a report for the service, as a mapping says. Only the link's event loop
 * may call this.
 */
final class DeviceReader {

  /** A device that wakes may send a reading just before it is said to be online. */
  private static final Duration EARLY_READING = Duration.ofSeconds(10);

  private static final int MAX_EARLY_READINGS = 100;
  private static final int MAX_REMEMBERED = 100_000;

  /** Who follows the state of devices. */
  interface Listener {
    /** Takes the readings of a message that count. */
    void reported(Collection<FactChange> changes);

    /** Says whether the device that reports some facts is online. */
    void availability(List<Atom> readings, boolean online);
  }

  private record EarlyReading(
      Availability.Instance instance, List<FactChange> changes, long time) {}

  private final Mapping mapping;
  private final Availability availability;
  private final DropLog drops;
  private final Listener listener;
  private final Deque<EarlyReading> early = new ArrayDeque<>();

  /** A hash of each device's last payload, which tells a cached reading from a new one. */
  private final Map<Availability.Instance, Integer> lastPayloads = new HashMap<>();

  DeviceReader(Mapping mapping, Availability availability, DropLog drops, Listener listener) {
    this.listener = listener;
    this.mapping = mapping;
    this.availability = availability;
    this.drops = drops;
  }

  /**
   * Returns what a message says, unless the mapping has no use for it.
   *
   * @param problems takes the reason for each part that cannot be used
   */
  Optional<DeviceReport> read(Received message, Consumer<DiagnosticException> problems) {
    List<Device> devices = mapping.devicesOn(message.topic());
    // An empty message only clears what the broker has retained.
    if (devices.isEmpty() || message.size() == 0) {
      return Optional.empty();
    }
    Payload payload;
    try {
      payload = Payload.of(message);
    } catch (DiagnosticException e) {
      problems.accept(e);
      return Optional.empty();
    }
    List<FactChange> changes = new ArrayList<>();
    List<DeviceReport.Occurrence> events = new ArrayList<>();
    JsonValue json = payload.json();
    for (Device device : devices) {
      Optional<Topic> state =
          device.availability().stream()
              .filter(topic -> topic.match(message.topic()).isPresent())
              .findFirst();
      if (state.isPresent()) {
        changes.addAll(readAvailability(device, state.get(), message, json, problems));
        continue;
      }
      Availability.Instance instance =
          new Availability.Instance(device, device.topic().match(message.topic()).orElseThrow());
      changes.addAll(readFields(instance, message, payload, problems));
      // A retained message is an old one, and an event is something that happens now.
      if (!message.retained()) {
        try {
          device
              .event()
              .flatMap(event -> event.read(payload, instance.values()))
              .ifPresent(events::add);
        } catch (DiagnosticException e) {
          problems.accept(e);
        }
      }
    }
    if (json.fields().isEmpty()
        && !(json.content() instanceof JsonValue.Items)
        && !json.span().text().startsWith("{")
        && devices.stream().allMatch(device -> device.needsFieldsOn(message.topic()))) {
      problems.accept(
          json.refuse(
              "the mapping names fields of this topic, and this payload has none",
              "send a JSON object, or map the whole payload with the field \"\""));
    }
    return Optional.of(new DeviceReport(changes, events, availability.takeChanges()));
  }

  private List<FactChange> readAvailability(
      Device device,
      Topic topic,
      Received message,
      JsonValue payload,
      Consumer<DiagnosticException> problems) {
    boolean online;
    try {
      online = Availability.saysOnline(payload);
    } catch (DiagnosticException e) {
      problems.accept(e);
      return List.of();
    }
    List<FactChange> changes = new ArrayList<>();
    for (Availability.Instance instance :
        availability.set(device, topic, topic.match(message.topic()).orElseThrow(), online)) {
      boolean isUp = online && !availability.isOffline(instance);
      if (isUp) {
        Collection<FactChange> readings = takeEarlyReadings(instance);
        listener.reported(readings);
        changes.addAll(readings);
      }
      listener.availability(device.readingsOf(instance.values()), isUp);
      changes.add(device.availabilityChange(isUp, instance.values()));
    }
    return changes;
  }

  /**
   * Returns what a device has reported just before it came online. Of each field, only the last
   * value counts.
   */
  private Collection<FactChange> takeEarlyReadings(Availability.Instance instance) {
    Map<List<String>, FactChange> byField = new LinkedHashMap<>();
    for (EarlyReading reading : early) {
      if (reading.instance.equals(instance)
          && System.nanoTime() - reading.time < EARLY_READING.toNanos()) {
        reading.changes.forEach(
            change ->
                byField.put(change.retracted().stream().map(Atom::toString).toList(), change));
      }
    }
    early.removeIf(reading -> reading.instance.equals(instance));
    return byField.values();
  }

  private List<FactChange> readFields(
      Availability.Instance instance,
      Received message,
      Payload payload,
      Consumer<DiagnosticException> problems) {
    Device device = instance.device();
    List<FactChange> changes = device.read(payload, instance.values(), problems);
    if (device.availability().isEmpty()) {
      listener.reported(changes);
      return changes;
    }
    availability.remember(instance);
    Integer hash = payload.json().span().text().hashCode();
    boolean isRepeat =
        hash.equals(
            lastPayloads.size() < MAX_REMEMBERED
                ? lastPayloads.put(instance, hash)
                : lastPayloads.replace(instance, hash));
    if (changes.isEmpty() || !availability.isOffline(instance)) {
      listener.reported(changes);
      return changes;
    }
    if (!isRepeat && !message.retained()) {
      early.add(new EarlyReading(instance, changes, System.nanoTime()));
      if (early.size() > MAX_EARLY_READINGS) {
        early.remove();
      }
    }
    drops.record(
        DropLog.Cause.DEVICE_OFFLINE,
        "a reading on " + message.topic() + " is set aside, as its device is offline");
    return List.of(device.availabilityChange(false, instance.values()));
  }
}
