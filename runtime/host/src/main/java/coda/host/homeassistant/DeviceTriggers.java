package coda.host.homeassistant;

import coda.vm.json.Json;
import coda.vm.json.JsonValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/**
 * Finds the presses of remotes that have no entity, such as those of ZHA and deCONZ. Each
 * integration has an event of its own for them, such as {@code zha_event}, but all describe them as
 * <em>device triggers</em>, to which a client can subscribe.
 */
final class DeviceTriggers {
  /**
   * One way to press one button.
   *
   * @param trigger what Home Assistant must be sent to subscribe to it, as JSON
   */
  record Press(String button, String trigger) {}

  private final ApiConnection connection;

  /** The answers so far, by the whole entry of the device. So only a changed one is asked again. */
  private Map<String, CompletableFuture<List<Press>>> answers = Map.of();

  DeviceTriggers(ApiConnection connection) {
    this.connection = connection;
  }

  /** Takes entries of the device registry by their ids, and returns the presses of each. */
  CompletableFuture<Map<String, List<Press>>> fetch(Map<String, JsonValue> devices) {
    Map<String, CompletableFuture<List<Press>>> earlier = answers;
    answers = new HashMap<>();
    Map<String, List<Press>> presses = new TreeMap<>();
    List<CompletableFuture<?>> pending = new ArrayList<>();
    devices.forEach(
        (id, device) -> {
          String entry = device.span().text();
          CompletableFuture<List<Press>> answer =
              Optional.ofNullable(earlier.get(entry))
                  .filter(kept -> !kept.isCompletedExceptionally())
                  .orElseGet(() -> ask(id));
          answers.put(entry, answer);
          pending.add(
              answer
                  .exceptionally(this::noneUnlessLost)
                  .thenAccept(found -> presses.put(id, found)));
        });
    return CompletableFuture.allOf(pending.toArray(CompletableFuture<?>[]::new))
        .thenApply(all -> presses);
  }

  /**
   * An integration that has not loaded fails to list its triggers. That must not spoil the rest.
   */
  private List<Press> noneUnlessLost(Throwable failure) {
    if (connection.closed.isDone()) {
      throw new CompletionException(failure);
    }
    return List.of();
  }

  private CompletableFuture<List<Press>> ask(String device) {
    return connection
        .request("device_automation/trigger/list", Json.string("device_id", device))
        .thenApply(
            list ->
                list.items().stream()
                    .filter(DeviceTriggers::isPress)
                    .map(DeviceTriggers::press)
                    .toList());
  }

  /**
   * The others are about the state of an entity, about ZHA losing a device, or about the values of
   * Z-Wave, whose types have dots.
   */
  private static boolean isPress(JsonValue trigger) {
    String type = trigger.string("type").orElse("");
    return trigger.field("subtype").isPresent()
        && trigger.field("entity_id").isEmpty()
        && !type.equals("device_offline")
        && !type.contains(".");
  }

  /**
   * The subtype is the button and the type is the gesture, but Zigbee2MQTT has both in the subtype.
   */
  private static Press press(JsonValue trigger) {
    String button = String.valueOf(trigger.required("subtype").content());
    String gesture = trigger.required("type").string().replaceFirst("^(remote_)?(button_)?", "");
    return new Press(
        gesture.equals("action") ? button : button + "_" + gesture, trigger.span().text());
  }
}
