package coda.host.homeassistant;

import static java.util.Objects.requireNonNull;

import coda.vm.json.JsonValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** What Home Assistant knows of its entities besides their states: areas, labels and categories. */
final class Registries {
  /** The events after which they must be fetched again. Any user may subscribe to these. */
  static final List<String> UPDATES =
      List.of(
          "area_registry_updated",
          "device_registry_updated",
          "entity_registry_updated",
          "core_config_updated");

  /** The models of the devices that stand for the groups of Zigbee2MQTT, deCONZ and Hue. */
  private static final Set<String> GROUP_MODELS = Set.of("Group", "deCONZ group", "Room", "Zone");

  /** A device whose presses are no entity. */
  record Remote(
      String id, String shownName, Optional<String> room, List<DeviceTriggers.Press> presses) {}

  final TemperatureScale scale;
  final List<Remote> remotes = new ArrayList<>();
  private final Map<String, JsonValue> areas;
  private final Map<String, JsonValue> devices;
  private final Map<String, JsonValue> entities;

  private Registries(JsonValue config, JsonValue areas, JsonValue devices, JsonValue entities) {
    // While it starts, its entities come one by one, and the rest would seem to have been removed.
    if (!config.string("state").orElse("RUNNING").equals("RUNNING")) {
      throw new ApiException("Home Assistant is starting or stopping", "wait until it has started");
    }
    this.scale =
        config
            .field("unit_system")
            .flatMap(units -> units.string("temperature"))
            .flatMap(TemperatureScale::of)
            .orElse(TemperatureScale.CELSIUS);
    this.areas = index(areas.items(), "area_id");
    this.devices = index(devices.items(), "id");
    this.entities = index(entities.items("entities"), "ei");
  }

  static CompletableFuture<Registries> fetch(ApiConnection connection, DeviceTriggers triggers) {
    var config = connection.request("get_config");
    var areas = connection.request("config/area_registry/list");
    var devices = connection.request("config/device_registry/list");
    var entities = connection.request("config/entity_registry/list_for_display");
    return CompletableFuture.allOf(config, areas, devices, entities)
        .thenApply(
            all -> new Registries(config.join(), areas.join(), devices.join(), entities.join()))
        .thenCompose(
            fetched -> triggers.fetch(fetched.possibleRemotes()).thenApply(fetched::withRemotes));
  }

  /** A device with an event entity tells its presses through that. */
  private Map<String, JsonValue> possibleRemotes() {
    Map<String, JsonValue> candidates = new HashMap<>(devices);
    candidates.values().removeIf(device -> device.field("disabled_by").isPresent());
    entities.forEach(
        (id, entry) -> {
          if (id.startsWith("event.")) {
            entry.string("di").ifPresent(candidates::remove);
          }
        });
    return candidates;
  }

  private Registries withRemotes(Map<String, List<DeviceTriggers.Press>> presses) {
    presses.forEach(
        (id, found) -> {
          if (!found.isEmpty()) {
            JsonValue device = requireNonNull(devices.get(id));
            String name = device.string("name_by_user").or(() -> device.string("name")).orElse(id);
            remotes.add(new Remote(id, name, areaOf(device).flatMap(this::nameOfArea), found));
          }
        });
    return this;
  }

  private static Map<String, JsonValue> index(List<JsonValue> entries, String key) {
    Map<String, JsonValue> index = new HashMap<>();
    entries.forEach(entry -> entry.string(key).ifPresent(id -> index.put(id, entry)));
    return index;
  }

  /** Returns the name of an entity's own area, or else of its device's. */
  Optional<String> room(Entity entity) {
    return entry(entity)
        .flatMap(entry -> entry.string("ai"))
        .or(() -> device(entity).flatMap(this::areaOf))
        .flatMap(this::nameOfArea);
  }

  /** Returns the id of a device's own area, or else of its parent's. */
  private Optional<String> areaOf(JsonValue device) {
    return device
        .string("area_id")
        .or(
            () ->
                device
                    .string("parent_device_id")
                    .map(devices::get)
                    .flatMap(parent -> parent.string("area_id")));
  }

  private Optional<String> nameOfArea(String id) {
    return Optional.ofNullable(areas.get(id)).flatMap(area -> area.string("name"));
  }

  List<String> labels(Entity entity) {
    return entry(entity).map(entry -> entry.strings("lb")).orElse(List.of());
  }

  boolean isHidden(Entity entity) {
    return entry(entity)
        .flatMap(entry -> entry.field("hb"))
        .filter(flag -> Boolean.TRUE.equals(flag.content()))
        .isPresent();
  }

  /** Tells whether an entity is for the configuration or the diagnosis of its device. */
  boolean isAuxiliary(Entity entity) {
    return entry(entity).flatMap(entry -> entry.field("ec")).isPresent();
  }

  /**
   * Each integration marks its groups in its own way, and an unavailable group lists no members.
   */
  boolean isGroup(Entity entity) {
    return !entity.texts("entity_id").isEmpty()
        || !entity.texts("group_entities").isEmpty()
        || entity.flag("is_hue_group")
        || entity.flag("is_deconz_group")
        || entry(entity).flatMap(entry -> entry.string("pl")).equals(Optional.of("group"))
        || device(entity)
            .flatMap(device -> device.field("model"))
            .filter(model -> GROUP_MODELS.contains(String.valueOf(model.content())))
            .isPresent();
  }

  private Optional<JsonValue> entry(Entity entity) {
    return Optional.ofNullable(entities.get(entity.id()));
  }

  private Optional<JsonValue> device(Entity entity) {
    return entry(entity).flatMap(entry -> entry.string("di")).map(devices::get);
  }
}
