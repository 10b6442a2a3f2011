package coda.host.mqtt;

import coda.context.DiagnosticException;
import coda.context.syntax.Constant;
import coda.host.store.Store;
import coda.vm.json.JsonValue;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Tracks which devices are offline. The state is stored with the facts, so that a retained reading
 * cannot revive an offline device after a restart. Only the link's event loop may call this.
 */
public final class Availability {
  /** The prefixes of the settings that hold the state. */
  private static final String OFFLINE = "offline/";

  private static final String DEVICE = "device/";

  /** Topics come from outside, so all that is kept of them is bounded. */
  private static final int MAX_DEVICES = 100_000;

  private static final Set<String> ONLINE_WORDS =
      Set.of("online", "true", "1", "ready", "connected");
  private static final Set<String> OFFLINE_WORDS =
      Set.of("offline", "false", "0", "lost", "disconnected");

  /** One real device: an entry of the mapping, with a value for each of its variables. */
  record Instance(Device device, Map<String, Constant> values) {
    String topic() {
      return device.topic().fill(values);
    }
  }

  private final Set<String> offlineTopics = ConcurrentHashMap.newKeySet();

  /**
   * For each topic that speaks for many devices, such as a bridge's, those that have been heard of.
   */
  private final Map<String, Set<Instance>> members = new HashMap<>();

  private int memberCount;
  private final Map<String, Optional<String>> unstored = new HashMap<>();

  /** Restores the state from the store. */
  Availability(Mapping mapping, Store store) {
    offlineTopics.addAll(store.settings(OFFLINE).keySet());
    for (String topic : new TreeSet<>(store.settings(DEVICE).keySet())) {
      for (Device device : mapping.devicesOn(topic)) {
        device.topic().match(topic).ifPresent(values -> remember(new Instance(device, values)));
      }
    }
    unstored.clear();
  }

  /** Reads a payload of an availability topic, or throws {@link DiagnosticException}. */
  public static boolean saysOnline(JsonValue payload) {
    String word =
        String.valueOf(payload.field("state").orElse(payload).content()).toLowerCase(Locale.ROOT);
    if (!ONLINE_WORDS.contains(word) && !OFFLINE_WORDS.contains(word)) {
      throw payload.refuse(
          "this says neither online nor offline",
          "send one of those words, alone or as the field `state`");
    }
    return ONLINE_WORDS.contains(word);
  }

  /** Notes that a device exists, so that a topic which it shares with others can speak for it. */
  void remember(Instance instance) {
    for (Topic topic : instance.device.availability()) {
      if (isShared(topic, instance.device)
          && memberCount < MAX_DEVICES
          && members
              .computeIfAbsent(topic.fill(instance.values), key -> new LinkedHashSet<>())
              .add(instance)) {
        memberCount++;
        unstored.put(DEVICE + instance.topic(), Optional.of(""));
      }
    }
  }

  private static boolean isShared(Topic availability, Device device) {
    return availability.variables().size() < device.topic().variables().size();
  }

  /**
   * Notes what an availability topic of a device says, and returns the instances that it speaks
   * for.
   */
  List<Instance> set(Device device, Topic topic, Map<String, Constant> values, boolean online) {
    String key = topic.fill(values);
    if (online
        ? offlineTopics.remove(key)
        : offlineTopics.size() < MAX_DEVICES && offlineTopics.add(key)) {
      unstored.put(OFFLINE + key, online ? Optional.empty() : Optional.of(""));
    }
    if (isShared(topic, device)) {
      return members.getOrDefault(key, Set.of()).stream()
          .filter(member -> member.device.equals(device))
          .toList();
    }
    Instance only = new Instance(device, values);
    remember(only);
    return List.of(only);
  }

  /** Returns the availability topics that last said offline. Any thread may call this one. */
  List<String> offlineTopics() {
    return offlineTopics.stream().sorted().toList();
  }

  boolean isOffline(Instance instance) {
    return instance.device.availability().stream()
        .anyMatch(topic -> offlineTopics.contains(topic.fill(instance.values)));
  }

  /** Returns the settings that have changed since this was last called. */
  Map<String, Optional<String>> takeChanges() {
    Map<String, Optional<String>> changes = Map.copyOf(unstored);
    unstored.clear();
    return changes;
  }
}
