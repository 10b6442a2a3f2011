package coda.host.homeassistant;

import coda.host.house.DeviceDescription;
import coda.host.house.DeviceProperty;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The entities and remotes that count as devices, and their names. A device has the name that Home
 * Assistant shows. Entities that share a name all go by their ids, so that no app drives the wrong
 * one.
 */
final class DeviceList {
  final List<DeviceDescription> devices = new ArrayList<>();

  /** The ids of the other entities, by the reason for which they are left out. */
  final NavigableMap<String, List<String>> skipped = new TreeMap<>();

  private final Map<String, String> nameById = new HashMap<>();
  private final Map<String, String> idByName = new HashMap<>();

  DeviceList(NavigableMap<String, Entity> entities, Registries registries) {
    List<Entity> taken = new ArrayList<>();
    for (Entity entity : entities.values()) {
      reasonToSkip(entity, registries)
          .ifPresentOrElse(
              reason -> skipped.computeIfAbsent(reason, key -> new ArrayList<>()).add(entity.id()),
              () -> taken.add(entity));
    }
    Map<String, Long> bearers =
        taken.stream().collect(Collectors.groupingBy(Entity::shownName, Collectors.counting()));
    for (Entity entity : taken) {
      String shown = entity.shownName();
      boolean isAmbiguous = bearers.getOrDefault(shown, 0L) > 1 || entities.containsKey(shown);
      add(isAmbiguous ? entity.id() : shown, entity, registries);
    }
    addRemotes(registries.remotes);
  }

  /** A wall switch often has the name of its own relay, which keeps that name. */
  private void addRemotes(List<Registries.Remote> remotes) {
    Function<Registries.Remote, String> wanted =
        remote -> remote.shownName() + (idByName.containsKey(remote.shownName()) ? " buttons" : "");
    Map<String, Long> bearers =
        remotes.stream().collect(Collectors.groupingBy(wanted, Collectors.counting()));
    for (Registries.Remote remote : remotes) {
      String shown = wanted.apply(remote);
      String name =
          bearers.getOrDefault(shown, 0L) > 1 || idByName.containsKey(shown) ? remote.id() : shown;
      nameById.put(remote.id(), name);
      devices.add(
          new DeviceDescription(
              name,
              List.of("button"),
              remote.room().orElse(null),
              List.of(),
              remote.presses().stream()
                  .map(DeviceTriggers.Press::button)
                  .distinct()
                  .sorted()
                  .toList(),
              List.of()));
    }
  }

  private static Optional<String> reasonToSkip(Entity entity, Registries registries) {
    EntityView view = new EntityView(entity, registries.scale);
    if (!view.isUnderstood()) {
      return Optional.of("its domain is not supported");
    } else if (registries.isHidden(entity)) {
      return Optional.of("it is hidden");
    } else if (registries.isAuxiliary(entity) && !entity.deviceClass().equals("battery")) {
      return Optional.of("it is for configuration or diagnosis");
    } else if (entity.text("mode").equals(Optional.of("password"))) {
      return Optional.of("it holds a password");
    } else if (registries.isGroup(entity)
        && view.properties().stream().anyMatch(DeviceProperty::settable)) {
      // An app could drive the members through it, and no policy about them would notice.
      return Optional.of("it is a group");
    }
    return Optional.empty();
  }

  private void add(String name, Entity entity, Registries registries) {
    EntityView view = new EntityView(entity, registries.scale);
    nameById.put(entity.id(), name);
    idByName.put(name, entity.id());
    devices.add(
        new DeviceDescription(
            name,
            Stream.concat(view.kinds.stream(), registries.labels(entity).stream().sorted())
                .distinct()
                .toList(),
            registries.room(entity).orElse(null),
            view.properties(),
            List.copyOf(view.buttons),
            List.of()));
  }

  Optional<String> nameOf(String id) {
    return Optional.ofNullable(nameById.get(id));
  }

  Optional<String> idOf(String name) {
    return Optional.ofNullable(idByName.get(name));
  }
}
