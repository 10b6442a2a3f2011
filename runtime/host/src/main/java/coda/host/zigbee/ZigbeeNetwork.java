package coda.host.zigbee;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.syntax.Constant;
import coda.host.drive.Control;
import coda.host.house.HouseListener;
import coda.host.mqtt.Availability;
import coda.host.mqtt.Received;
import coda.support.Escapes;
import coda.vm.json.JsonValue;
import io.vertx.core.json.JsonObject;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * Follows the messages of Zigbee2MQTT, and tells the house what they mean. It does no input or
 * output itself, and only one thread may call it.
 */
final class ZigbeeNetwork {
  private static final String BRIDGE = "bridge/";
  private static final String BRIDGE_STATE = BRIDGE + "state";
  private static final String AVAILABILITY = "/availability";

  /** A device that wakes may send its state just before it is said to be online. */
  private static final Duration EARLY_STATE = Duration.ofSeconds(10);

  /** Topics come from outside, so all that is kept of them is bounded. */
  private static final int MAX_HELD = 5_000;

  private static final int MAX_OFFLINE = 100_000;
  private static final int MAX_STATE_MEGABYTES = 1;
  private static final CompletableFuture<?> DONE = CompletableFuture.completedFuture(null);

  /** What the network needs of the world. */
  interface Surroundings {
    void publish(String topic, JsonObject payload);

    void log(String lines);

    /** Says what is wrong with the last message on a topic, or that nothing is. */
    void judge(String topic, Optional<DiagnosticException> problem);

    long nanoTime();
  }

  /** A message that came before the list of devices. It is acknowledged when it is handled. */
  private record Held(Received message, CompletableFuture<Object> handled) {}

  private record EarlyState(JsonValue state, long time) {}

  private final ZigbeeAddress address;
  private final Rooms rooms;
  private final HouseListener house;
  private final Surroundings world;

  private final Deque<Held> held = new ArrayDeque<>();
  private Map<String, DeviceState> devices = Map.of();
  private final Map<String, DeviceState> byPart = new HashMap<>();
  private List<Diagnostic> warnings = List.of();

  /** The names whose own availability topics say {@code offline}. */
  private final Set<String> offline = new HashSet<>();

  /** What the house has last been told of each device's availability. */
  private final Map<String, Boolean> announced = new HashMap<>();

  private final Map<String, EarlyState> early = new HashMap<>();
  private final Set<String> toAsk = new LinkedHashSet<>();
  private boolean connected;
  private boolean up;
  private volatile boolean listed;
  private volatile boolean bridgeOnline = true;

  ZigbeeNetwork(ZigbeeAddress address, Rooms rooms, HouseListener house, Surroundings world) {
    this.address = address;
    this.rooms = rooms;
    this.house = house;
    this.world = world;
  }

  /**
   * Returns the topic filters. Availability comes first, so that the retained state of a dead
   * device is never taken for a reading.
   */
  List<String> filters() {
    return Stream.of(
            BRIDGE_STATE,
            "+" + AVAILABILITY,
            "+/+" + AVAILABILITY,
            "+/+/+" + AVAILABILITY,
            ZigbeeDirectory.TOPIC,
            "#")
        .map(address::topic)
        .toList();
  }

  /** Tells whether a list of devices has come. Any thread may call this. */
  boolean isListed() {
    return listed;
  }

  /** Any thread may call this. */
  boolean isBridgeOnline() {
    return bridgeOnline;
  }

  /** Follows a connection to the broker, once the retained messages have come. */
  void connected() {
    connected = true;
    updateLink();
  }

  void disconnected() {
    connected = false;
    // The broker sends these again.
    held.stream().filter(each -> each.message.packetId() != 0).forEach(ZigbeeNetwork::release);
    held.removeIf(each -> each.message.packetId() != 0);
    updateLink();
  }

  private static void release(Held dropped) {
    dropped.handled.complete(dropped);
  }

  private void updateLink() {
    if (up == (connected && listed && bridgeOnline)) {
      return;
    }
    up = !up;
    toAsk.clear();
    if (up) {
      toAsk.addAll(devices.keySet());
      house.linkUp();
    } else {
      house.linkDown();
    }
  }

  /** Takes a message. The result completes when its effects are stored. */
  CompletableFuture<?> receive(Received message) {
    if (!message.topic().startsWith(address.topic(""))) {
      return DONE;
    }
    try {
      CompletableFuture<?> stored =
          route(message.topic().substring(address.topic("").length()), message);
      world.judge(message.topic(), Optional.empty());
      return stored;
    } catch (DiagnosticException e) {
      world.judge(message.topic(), Optional.of(e));
      return DONE;
    }
  }

  private CompletableFuture<?> route(String topic, Received message) {
    DeviceState device = devices.get(topic);
    if (device == null && topic.endsWith(AVAILABILITY)) {
      return onAvailability(topic.substring(0, topic.length() - AVAILABILITY.length()), message);
    } else if (message.size() == 0) {
      // This only clears what the broker has retained.
      return DONE;
    } else if (topic.equals(BRIDGE_STATE)) {
      return onBridgeState(saysOnline(message));
    } else if (topic.equals(ZigbeeDirectory.TOPIC)) {
      return onList(
          ZigbeeDirectory.of(ZigbeeAddress.textOf(message, ZigbeeDirectory.MAX_MEGABYTES), rooms));
    } else if (device != null) {
      return onState(device, message);
    }
    return listed || topic.startsWith(BRIDGE) ? DONE : hold(message);
  }

  /** After a restart, the messages that the broker has queued come before the retained list. */
  private CompletableFuture<?> hold(Received message) {
    if (held.size() == MAX_HELD) {
      release(held.remove());
    }
    Held waiting = new Held(message, new CompletableFuture<>());
    held.add(waiting);
    return message.packetId() == 0 ? DONE : waiting.handled;
  }

  private static boolean saysOnline(Received message) {
    return Availability.saysOnline(
        JsonValue.orText(ZigbeeAddress.textOf(message, MAX_STATE_MEGABYTES)));
  }

  private CompletableFuture<?> onBridgeState(boolean online) {
    if (online != bridgeOnline) {
      world.log(address + ": Zigbee2MQTT is " + (online ? "online" : "offline") + "\n");
    }
    bridgeOnline = online;
    CompletableFuture<?> stored = announce(devices.values());
    updateLink();
    return stored;
  }

  private CompletableFuture<?> onAvailability(String name, Received message) {
    if (message.size() == 0 || saysOnline(message)) {
      offline.remove(name);
    } else if (offline.size() < MAX_OFFLINE) {
      offline.add(name);
      Optional.ofNullable(devices.get(name)).ifPresent(DeviceState::forgetSensed);
    }
    return announce(Stream.ofNullable(devices.get(name)).toList());
  }

  private boolean isOnline(String name) {
    return bridgeOnline && !offline.contains(name);
  }

  /** Tells the house of each of some devices whose availability has changed. */
  private CompletableFuture<?> announce(Collection<DeviceState> some) {
    List<CompletableFuture<?>> stored = new ArrayList<>();
    for (DeviceState each : some) {
      String name = each.device.name();
      boolean online = isOnline(name);
      if (Objects.equals(announced.put(name, online), online)) {
        continue;
      }
      each.device.parts().forEach(part -> stored.add(house.availability(part.name(), online)));
      if (online) {
        // Only Zigbee2MQTT was away. A sensor that sleeps cannot be asked, and may be silent for
        // hours.
        each.lastSensed().forEach((part, readings) -> stored.add(house.report(part, readings)));
      }
      EarlyState state = early.remove(name);
      if (online && state != null && world.nanoTime() - state.time < EARLY_STATE.toNanos()) {
        stored.addAll(report(each, state.state));
      } else if (online && up) {
        toAsk.add(name);
      }
    }
    return all(stored);
  }

  private CompletableFuture<?> onList(ZigbeeDirectory list) {
    Map<String, String> oldNames = new HashMap<>();
    devices.forEach((name, old) -> oldNames.put(old.device.address(), name));
    Map<String, DeviceState> next = new LinkedHashMap<>();
    byPart.clear();
    for (ZigbeeDevice device : list.devices().values()) {
      DeviceState state = devices.get(device.name());
      if (state == null || !state.device.equals(device)) {
        state = new DeviceState(device);
        announced.remove(device.name());
      }
      next.put(device.name(), state);
      for (DevicePart part : device.parts()) {
        byPart.put(part.name(), state);
      }
      String oldName = oldNames.getOrDefault(device.address(), device.name());
      if (!device.address().isEmpty() && !oldName.equals(device.name())) {
        world.log(Escapes.visible(address + ": " + oldName + " is now " + device.name()) + "\n");
      }
    }
    devices = next;
    announced.keySet().retainAll(next.keySet());
    early.keySet().retainAll(next.keySet());
    warnOnce(list.warnings());
    listed = true;

    CompletableFuture<?> stored =
        all(List.of(house.devices(list.descriptions()), announce(devices.values())));
    while (!held.isEmpty()) {
      Held waiting = held.remove();
      var unused = receive(waiting.message).thenRun(() -> release(waiting));
    }
    updateLink();
    return stored;
  }

  private void warnOnce(List<Diagnostic> now) {
    now.stream()
        .filter(warning -> !warnings.contains(warning))
        .forEach(warning -> world.log(warning.render()));
    warnings = now;
  }

  private CompletableFuture<?> onState(DeviceState device, Received message) {
    JsonValue state = JsonValue.object(ZigbeeAddress.textOf(message, MAX_STATE_MEGABYTES));
    List<CompletableFuture<?>> stored = new ArrayList<>();
    if (isOnline(device.device.name())) {
      stored.addAll(report(device, state));
    } else if (!message.retained()) {
      early.put(device.device.name(), new EarlyState(state, world.nanoTime()));
    }
    // A retained message is an old one, and a press is something that happens now.
    if (!message.retained()) {
      for (DevicePart part : device.device.parts()) {
        DeviceState.presses(part, state)
            .forEach(button -> stored.add(house.pressed(part.name(), button)));
      }
    }
    return all(stored);
  }

  private List<CompletableFuture<?>> report(DeviceState device, JsonValue state) {
    List<CompletableFuture<?>> stored = new ArrayList<>();
    for (DevicePart part : device.device.parts()) {
      Map<String, Optional<Constant>> readings = device.readings(part, state);
      if (!readings.isEmpty()) {
        stored.add(house.report(part.name(), readings));
      }
    }
    return stored;
  }

  private static CompletableFuture<?> all(List<CompletableFuture<?>> futures) {
    return CompletableFuture.allOf(futures.toArray(CompletableFuture<?>[]::new));
  }

  /** Sends a command, unless Zigbee2MQTT cannot be reached. */
  void send(Control control, Constant value) {
    DeviceState target = byPart.get(control.device());
    if (up && target != null) {
      target
          .command(control, value)
          .ifPresent(
              payload -> world.publish(address.topic(target.device.name() + "/set"), payload));
    }
  }

  /** Asks the next device that is due for its state. The caller sets the pace. */
  void askNext() {
    for (Iterator<String> names = toAsk.iterator(); names.hasNext(); ) {
      String name = names.next();
      names.remove();
      Optional<JsonObject> question =
          Optional.ofNullable(devices.get(name))
              .filter(device -> isOnline(name))
              .flatMap(DeviceState::question);
      if (question.isPresent()) {
        world.publish(address.topic(name + "/get"), question.get());
        return;
      }
    }
  }
}
