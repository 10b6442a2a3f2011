package coda.host.homeassistant;

import coda.context.DiagnosticException;
import coda.host.house.HouseFile;
import coda.vm.json.JsonValue;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Reads a Home Assistant once, and writes its devices as a host file. It changes nothing there. */
public final class HomeAssistantImport {
  private HomeAssistantImport() {}

  /**
   * Returns the text of the host file.
   *
   * @throws DiagnosticException if Home Assistant cannot be read
   */
  public static String hostFile(Endpoint endpoint) {
    DeviceList list = fetch(endpoint);
    List<String> notes = new ArrayList<>();
    list.skipped.forEach(
        (reason, ids) -> ids.forEach(id -> notes.add("Left out, as " + reason + ": " + id)));
    return HouseFile.write("Home Assistant", list.devices, notes);
  }

  private static DeviceList fetch(Endpoint endpoint) {
    ScheduledExecutorService loop = HomeAssistantLink.newLoop();
    ApiConnection connection = new ApiConnection(endpoint.newClient(), endpoint, loop);
    try {
      var unused =
          loop.schedule(
              () -> connection.close(HomeAssistantLink.silence()),
              HomeAssistantLink.GIVE_UP_AFTER_SECONDS,
              TimeUnit.SECONDS);
      return connection
          .loggedIn
          .thenComposeAsync(open -> Registries.fetch(open, new DeviceTriggers(open)), loop)
          .thenComposeAsync(registries -> snapshot(connection, registries), loop)
          .join();
    } catch (CompletionException e) {
      throw endpoint.refuse(ApiException.of(e));
    } finally {
      CompletableFuture.runAsync(
              () -> connection.close(ApiException.lost("the import is over")), loop)
          .join();
      loop.shutdownNow();
    }
  }

  private static CompletableFuture<DeviceList> snapshot(
      ApiConnection connection, Registries registries) {
    CompletableFuture<JsonValue> first = new CompletableFuture<>();
    connection.subscribe("subscribe_entities", json -> {}, first::complete);
    var unused = connection.closed.thenAccept(first::completeExceptionally);
    return first.thenApply(
        event -> {
          NavigableMap<String, Entity> entities = new TreeMap<>();
          event.members("a").forEach((id, state) -> entities.put(id, Entity.of(id, state)));
          return new DeviceList(entities, registries);
        });
  }
}
