package coda.host.homeassistant;

import coda.vm.json.JsonValue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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

  final TemperatureScale scale;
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

  static CompletableFuture<Registries> fetch(ApiConnection connection) {
    var config = connection.request("get_config");
    var areas = connection.request("config/area_registry/list");
    var devices = connection.request("config/device_registry/list");
    var entities = connection.request("config/entity_registry/list_for_display");
    return CompletableFuture.allOf(config, areas, devices, entities)
        .thenApply(
            all -> new Registries(config.join(), areas.join(), devices.join(), entities.join()));
  }

  private static Map<String, JsonValue> index(List<JsonValue> entries, String key) {
    Map<String, JsonValue> index = new HashMap<>();
    entries.forEach(entry -> entry.string(key).ifPresent(id -> index.put(id, entry)));
    return index;
  }

  /**
   * Returns the name of an entity's own area, or else of its device's, or of that one's parent's.
   */
  Optional<String> room(Entity entity) {
    Optional<JsonValue> parent =
        device(entity).flatMap(child -> child.string("parent_device_id")).map(devices::get);
    return entry(entity)
        .flatMap(entry -> entry.string("ai"))
        .or(() -> device(entity).flatMap(device -> device.string("area_id")))
        .or(() -> parent.flatMap(device -> device.string("area_id")))
        .map(areas::get)
        .flatMap(area -> area.string("name"));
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

  /** An unavailable group does not list its members, so its integration is looked at too. */
  boolean isGroup(Entity entity) {
    return !entity.texts("entity_id").isEmpty()
        || entity.attributes().containsKey("is_hue_group")
        || entry(entity).flatMap(entry -> entry.string("pl")).equals(Optional.of("group"));
  }

  private Optional<JsonValue> entry(Entity entity) {
    return Optional.ofNullable(entities.get(entity.id()));
  }

  private Optional<JsonValue> device(Entity entity) {
    return entry(entity).flatMap(entry -> entry.string("di")).map(devices::get);
  }
}
