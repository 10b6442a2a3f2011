package coda.host.homeassistant;

import static java.util.Objects.requireNonNull;

import coda.context.syntax.Constant;
import coda.host.house.HouseListener;
import coda.vm.json.Json;
import coda.vm.json.JsonValue;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A copy of Home Assistant's entities, kept current over one connection. It starts from a snapshot,
 * applies the differences that follow, and tells a listener what they mean. It is confined to the
 * connection's loop.
 */
final class Replica {
  /** Reading pauses while so many reports wait to be stored. */
  private static final int MAX_UNSTORED = 2_000;

  /** Completes when the listener has been told the whole snapshot. */
  final CompletableFuture<DeviceList> ready = new CompletableFuture<>();

  final ApiConnection connection;

  private final HouseListener listener;
  private final DeviceTriggers triggers;
  private final BiConsumer<String, Throwable> onRefusedRemote;
  private final Set<DeviceTriggers.Press> followed = new HashSet<>();
  private final NavigableMap<String, Entity> entities = new TreeMap<>();
  private final AtomicInteger unstored = new AtomicInteger();

  /** The time of each button's last press, as its state has it. */
  private final Map<String, String> lastPress = new HashMap<>();

  /** The value of the last command to each property, by the id of its entity. */
  private final Map<String, Map<String, Constant>> asked = new HashMap<>();

  private @Nullable Registries registries;
  private @Nullable DeviceList list;
  private boolean isListStale;
  private boolean isFetching;

  /**
   * The last argument is told the name of each remote whose presses cannot be followed, and why.
   */
  Replica(
      ApiConnection connection,
      HouseListener listener,
      BiConsumer<String, Throwable> onRefusedRemote) {
    this.triggers = new DeviceTriggers(connection);
    this.onRefusedRemote = onRefusedRemote;
    this.connection = connection;
    this.listener = listener;
    connection.closeOnFailure(connection.loggedIn.thenRun(this::subscribe));
    var unused = connection.closed.thenAccept(ready::completeExceptionally);
  }

  private void subscribe() {
    for (String update : Registries.UPDATES) {
      connection.subscribe(
          "subscribe_events", Json.string("event_type", update), event -> isListStale = true);
    }
    fetchRegistries(() -> connection.subscribe("subscribe_entities", json -> {}, this::apply));
  }

  private void fetchRegistries(Runnable then) {
    isFetching = true;
    connection.closeOnFailure(
        Registries.fetch(connection, triggers)
            .thenAccept(
                fetched -> {
                  isFetching = false;
                  registries = fetched;
                  then.run();
                }));
  }

  /**
   * Lists the devices again if they may have changed. A burst of changes thus costs one listing.
   */
  void refresh() {
    if (isListStale && list != null && !isFetching) {
      isListStale = false;
      fetchRegistries(this::listDevices);
    }
  }

  /** Takes the entities that are added ({@code a}), removed ({@code r}) and changed ({@code c}). */
  private void apply(JsonValue event) {
    event.members("a").forEach((id, state) -> update(Entity.of(id, state)));
    event.strings("r").forEach(this::remove);
    event
        .members("c")
        .forEach(
            (id, difference) ->
                Optional.ofNullable(entities.get(id))
                    .ifPresent(old -> update(old.with(difference))));
    if (list == null) {
      ready.complete(listDevices());
    }
  }

  private DeviceList listDevices() {
    DeviceList last = list;
    DeviceList next = new DeviceList(entities, requireNonNull(registries));
    list = next;
    if (last == null || !last.devices.equals(next.devices)) {
      track(listener.devices(next.devices));
    }
    // An entity may have left and returned, or taken another's name, with no change to the list.
    for (Entity entity : entities.values()) {
      reportAvailability(entity.id(), entity.isAvailable());
      reportReadings(entity);
    }
    requireNonNull(registries).remotes.forEach(this::follow);
    return next;
  }

  private void follow(Registries.Remote remote) {
    for (DeviceTriggers.Press press : remote.presses()) {
      if (followed.add(press)) {
        var unused =
            connection
                .trySubscribe(
                    "subscribe_trigger",
                    json -> {
                      json.writeFieldName("trigger");
                      json.writeRawValue(press.trigger());
                    },
                    event -> reportPress(remote.id(), press.button()))
                .whenComplete(
                    (result, failure) -> {
                      if (failure != null) {
                        onRefusedRemote.accept(remote.shownName(), failure);
                      }
                    });
      }
    }
  }

  private void update(Entity entity) {
    Entity old = entities.put(entity.id(), entity);
    EntityView view = view(entity);
    if (list != null) {
      isListStale |=
          old == null
              || !old.shownName().equals(entity.shownName())
              || !view(old).describesSameAs(view);
      if (old == null || old.isAvailable() != entity.isAvailable()) {
        reportAvailability(entity.id(), entity.isAvailable());
      }
      reportReadings(entity);
    }
    if (view.isButton() && entity.isAvailable()) {
      reportPress(entity);
    }
  }

  private void remove(String id) {
    entities.remove(id);
    lastPress.remove(id);
    asked.remove(id);
    reportAvailability(id, false);
    isListStale = true;
  }

  /** A button that appears, or returns, shows the time of an old press. Only a new time is one. */
  private void reportPress(Entity button) {
    String before = lastPress.put(button.id(), button.state());
    if (before != null && button.hasState() && !before.equals(button.state())) {
      reportPress(button.id(), button.text("event_type").orElse("press"));
    }
  }

  private void reportPress(String id, String button) {
    nameOf(id).ifPresent(name -> track(listener.pressed(name, button)));
  }

  private void reportAvailability(String id, boolean isOnline) {
    nameOf(id).ifPresent(name -> track(listener.availability(name, isOnline)));
  }

  private void reportReadings(Entity entity) {
    Optional<String> name = nameOf(entity.id());
    if (name.isEmpty() || !entity.isAvailable()) {
      return;
    }
    Map<String, Constant> wanted = asked.getOrDefault(entity.id(), Map.of());
    Map<String, Optional<Constant>> readings = new LinkedHashMap<>();
    for (Binding binding : view(entity).bindings) {
      readings.put(binding.name(), binding.readingAfter(wanted.get(binding.name())));
    }
    if (!readings.isEmpty()) {
      track(listener.report(name.get(), readings));
    }
  }

  /** Calls the service that sets a property, unless the device no longer has that property. */
  CompletableFuture<?> set(String device, String property, Constant value) {
    Optional<Entity> entity =
        Optional.ofNullable(list).flatMap(all -> all.idOf(device)).map(entities::get);
    Optional<ServiceCall> call =
        entity.flatMap(found -> view(found).setterOf(property)).map(setter -> setter.apply(value));
    if (call.isEmpty()) {
      return CompletableFuture.completedFuture(null);
    }
    String id = entity.orElseThrow().id();
    asked.computeIfAbsent(id, key -> new HashMap<>()).put(property, value);
    // If the entity was as near to the value as it can come, no change of state will follow.
    return call.get()
        .send(connection)
        .thenRun(() -> Optional.ofNullable(entities.get(id)).ifPresent(this::reportReadings));
  }

  boolean hasEntity(String id) {
    return entities.containsKey(id);
  }

  private Optional<String> nameOf(String id) {
    return Optional.ofNullable(list).flatMap(all -> all.nameOf(id));
  }

  private EntityView view(Entity entity) {
    return new EntityView(entity, requireNonNull(registries).scale);
  }

  private void track(CompletableFuture<?> stored) {
    CompletableFuture<?> done = stored.handle((result, failure) -> unstored.decrementAndGet());
    if (unstored.incrementAndGet() > MAX_UNSTORED) {
      connection.pauseUntil(done);
    }
  }
}
