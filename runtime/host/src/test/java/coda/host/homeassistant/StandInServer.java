package coda.host.homeassistant;

import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.ServerWebSocket;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for Home Assistant's WebSocket API, on 127.0.0.1. It records the calls of services, and
 * leaves it to the test to change a state. JSON may be given with single quotes.
 */
final class StandInServer implements AutoCloseable {
  static final String TOKEN = "the-stand-in's-token";

  /** Each call, as its service, its target and its data. */
  final BlockingQueue<String> calls = new LinkedBlockingQueue<>();

  volatile String version = "2025.6.1";
  volatile String runState = "RUNNING";
  volatile String temperatureUnit = "°C";
  volatile boolean isMute;
  volatile boolean isAdministrator = true;

  private final HttpServer server;
  private final Map<String, JsonObject> states = new LinkedHashMap<>();
  private final Map<String, JsonArray> registries = new HashMap<>();
  private final Map<String, JsonArray> triggers = new HashMap<>();
  private final List<Client> clients = new ArrayList<>();

  StandInServer(Vertx vertx) {
    server =
        vertx
            .createHttpServer()
            .requestHandler(
                request -> {
                  if (request.path().equals("/api/websocket")) {
                    request.toWebSocket().onSuccess(this::accept);
                  } else {
                    request.response().setStatusCode(404).end();
                  }
                })
            .listen(0, "127.0.0.1")
            .await();
  }

  String url() {
    return "http://127.0.0.1:" + server.actualPort();
  }

  private static JsonObject object(String text) {
    return new JsonObject(text.replace('\'', '"'));
  }

  /** Replaces the registry {@code area}, {@code device} or {@code entity}. */
  synchronized void register(String registry, String... entries) {
    registries.put(registry, new JsonArray(Stream.of(entries).map(StandInServer::object).toList()));
    String type = registry + "_registry_updated";
    publish(type, JsonObject.of("event_type", type, "data", JsonObject.of()));
  }

  /** Adds an entity, or replaces its state and all its attributes. */
  synchronized void set(String id, String state, String attributes) {
    JsonObject next =
        JsonObject.of("s", state, "a", object(attributes), "c", "context", "lc", 1.7e9);
    JsonObject old = states.put(id, next);
    publish(
        "entities",
        old == null
            ? JsonObject.of("a", JsonObject.of(id, next))
            : JsonObject.of("c", JsonObject.of(id, difference(old, next))));
  }

  private static JsonObject difference(JsonObject old, JsonObject next) {
    Map<String, Object> before = old.getJsonObject("a").getMap();
    Map<String, Object> after = next.getJsonObject("a").getMap();
    Map<String, Object> changed = new HashMap<>(after);
    changed.entrySet().removeAll(before.entrySet());
    JsonObject added = JsonObject.of("a", new JsonObject(changed), "lu", 1.8e9);
    if (!old.getString("s").equals(next.getString("s"))) {
      added.put("s", next.getString("s"));
    }
    List<String> gone = before.keySet().stream().filter(key -> !after.containsKey(key)).toList();
    return JsonObject.of("+", added, "-", JsonObject.of("a", new JsonArray(gone)));
  }

  synchronized void remove(String id) {
    states.remove(id);
    publish("entities", JsonObject.of("r", JsonArray.of(id)));
  }

  /** Adds a trigger to a device. */
  synchronized void offer(String device, String trigger) {
    triggers
        .computeIfAbsent(device, id -> new JsonArray())
        .add(object(trigger).put("platform", "device").put("device_id", device));
  }

  /** Fires the trigger of a device to which a client has last subscribed. */
  synchronized void fire(String device) {
    publish("trigger " + device, object("{'variables': {'trigger': {'platform': 'device'}}}"));
  }

  synchronized void hangUp() {
    clients.forEach(client -> client.socket.close());
    clients.clear();
  }

  private void publish(String subject, JsonObject event) {
    for (Client client : clients) {
      Long id = client.subscriptions.get(subject);
      if (id != null) {
        client.send(JsonObject.of("id", id, "type", "event", "event", event));
      }
    }
  }

  private void accept(ServerWebSocket socket) {
    Client client = new Client(socket);
    socket.textMessageHandler(text -> receive(client, new JsonObject(text)));
    socket.exceptionHandler(lost -> {});
    client.send(JsonObject.of("type", "auth_required", "ha_version", version));
  }

  private synchronized void receive(Client client, JsonObject message) {
    if (clients.contains(client)) {
      client.answer(message);
    } else if (TOKEN.equals(message.getString("access_token"))) {
      clients.add(client);
      client.send(JsonObject.of("type", "auth_ok", "ha_version", version));
    } else {
      client.send(
          JsonObject.of("type", "auth_invalid", "message", "Invalid access token or password"));
      client.socket.close();
    }
  }

  private JsonArray registry(String name) {
    return registries.getOrDefault(name, new JsonArray());
  }

  @Override
  public void close() {
    server.close().await();
  }

  private final class Client {
    final ServerWebSocket socket;
    final Map<String, Long> subscriptions = new HashMap<>();
    private long id;

    Client(ServerWebSocket socket) {
      this.socket = socket;
    }

    void send(JsonObject message) {
      if (!isMute) {
        socket.writeTextMessage(message.encode());
      }
    }

    void answer(JsonObject command) {
      long last = id;
      id = command.getLong("id");
      if (id <= last) {
        fail("id_reuse", "Identifier values have to increase.");
        return;
      }
      switch (command.getString("type")) {
        case "ping" -> send(JsonObject.of("id", id, "type", "pong"));
        case "supported_features" -> succeed(null);
        case "get_config" ->
            succeed(
                JsonObject.of(
                    "state",
                    runState,
                    "unit_system",
                    JsonObject.of("temperature", temperatureUnit)));
        case "config/area_registry/list" -> succeed(registry("area"));
        case "config/device_registry/list" -> succeed(registry("device"));
        case "config/entity_registry/list_for_display" ->
            succeed(JsonObject.of("entities", registry("entity")));
        case "subscribe_events" -> {
          subscriptions.put(command.getString("event_type"), id);
          succeed(null);
        }
        case "subscribe_entities" -> {
          subscriptions.put("entities", id);
          succeed(null);
          JsonObject snapshot = JsonObject.of("a", new JsonObject(new LinkedHashMap<>(states)));
          send(JsonObject.of("id", id, "type", "event", "event", snapshot));
        }
        case "device_automation/trigger/list" -> listTriggers(command.getString("device_id"));
        case "subscribe_trigger" -> subscribeTo(command.getJsonObject("trigger"));
        case "call_service" -> call(command);
        default -> fail("unknown_command", "Unknown command.");
      }
    }

    private void listTriggers(String device) {
      if (triggers.containsKey(device)) {
        succeed(triggers.get(device));
      } else {
        fail("not_found", "Device not found");
      }
    }

    private void subscribeTo(JsonObject trigger) {
      if (isAdministrator) {
        subscriptions.put("trigger " + trigger.getString("device_id"), id);
        succeed(null);
      } else {
        fail("unauthorized", "Unauthorized");
      }
    }

    private void call(JsonObject command) {
      String service = command.getString("domain") + "." + command.getString("service");
      if (service.equals("notify.nobody")) {
        fail("not_found", "Service notify.nobody not found.");
        return;
      }
      String target = command.getJsonObject("target", JsonObject.of()).getString("entity_id", "-");
      calls.add(service + " " + target + " " + command.getJsonObject("service_data").getMap());
      succeed(JsonObject.of("context", JsonObject.of("id", "context")));
    }

    private void succeed(@Nullable Object result) {
      send(JsonObject.of("id", id, "type", "result", "success", true).put("result", result));
    }

    private void fail(String code, String message) {
      JsonObject error = JsonObject.of("code", code, "message", message);
      send(JsonObject.of("id", id, "type", "result", "success", false, "error", error));
    }
  }
}
