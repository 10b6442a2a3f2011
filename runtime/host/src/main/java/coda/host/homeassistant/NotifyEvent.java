package coda.host.homeassistant;

import coda.context.DiagnosticException;
import coda.context.Source;
import coda.vm.json.JsonValue;
import java.util.HashMap;
import java.util.Map;

/**
 * The event with which an app reaches a person. It can call only the services that notify, so no
 * app gets round the host's policies by it.
 *
 * @param to a service or an entity of the domain {@code notify}, or empty for Home Assistant's own
 *     list of notifications
 */
record NotifyEvent(String to, Map<String, Object> text) {
  static final String NAME = "Notify";

  private static final String DOMAIN = "notify";

  /**
   * Reads the fields {@code message}, {@code title} and {@code to}, or throws {@link
   * DiagnosticException}.
   */
  static NotifyEvent parse(String json) {
    JsonValue event = JsonValue.object(new Source(NAME, json));
    Map<String, Object> text = new HashMap<>();
    text.put("message", event.required("message").string());
    event
        .string("title")
        .filter(title -> !title.isEmpty())
        .ifPresent(title -> text.put("title", title));
    return new NotifyEvent(event.string("to").orElse("").replaceFirst("^notify\\.", ""), text);
  }

  ServiceCall call(Replica replica) {
    String entity = DOMAIN + "." + to;
    if (to.isEmpty()) {
      return new ServiceCall("persistent_notification", "create", null, text);
    }
    return replica.hasEntity(entity)
        ? new ServiceCall(DOMAIN, "send_message", entity, text)
        : new ServiceCall(DOMAIN, to, null, text);
  }
}
