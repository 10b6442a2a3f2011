package coda.host.homeassistant;

import coda.vm.json.Json;
import coda.vm.json.JsonValue;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A call of one of Home Assistant's services, which its pages call actions. */
record ServiceCall(
    String domain, String service, @Nullable String entity, Map<String, Object> data) {
  /** Returns a call of a service of an entity's own domain. */
  static ServiceCall on(Entity entity, String service) {
    return new ServiceCall(entity.domain(), service, entity.id(), Map.of());
  }

  /** Returns such a call with one argument, which is a string or a number. */
  static ServiceCall on(Entity entity, String service, String argument, Object value) {
    return new ServiceCall(entity.domain(), service, entity.id(), Map.of(argument, value));
  }

  CompletableFuture<JsonValue> send(ApiConnection connection) {
    return connection.request(
        "call_service",
        json -> {
          json.writeStringField("domain", domain);
          json.writeStringField("service", service);
          json.writeObjectFieldStart("service_data");
          for (Map.Entry<String, Object> argument : new TreeMap<>(data).entrySet()) {
            json.writeObjectField(argument.getKey(), argument.getValue());
          }
          json.writeEndObject();
          if (entity != null) {
            json.writeFieldName("target");
            Json.object(json, Json.string("entity_id", entity));
          }
        });
  }
}
