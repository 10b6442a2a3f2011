package coda.host.mqtt;

import coda.host.template.BodyTemplate;
import coda.host.template.FieldValues;
import coda.host.template.TextTemplate;
import coda.host.template.UnfitValueException;
import coda.vm.json.JsonValue;
import io.vertx.core.buffer.Buffer;

/** The message that an event or a command is published as. */
record MessageTemplate(Topic topic, BodyTemplate payload) {
  /** Reads the fields {@code payload} and {@code omit_none} of an entry of the mapping. */
  static MessageTemplate of(JsonValue topic, JsonValue entry) {
    return new MessageTemplate(
        Topic.toPublish(topic),
        new BodyTemplate(entry, "payload", text -> TextTemplate.of(text.string())));
  }

  /** Returns the message, or throws {@link UnfitValueException}. */
  Message fill(FieldValues values) {
    return new Message(
        topic.fill(values),
        Buffer.buffer(payload.fill(values, topic.variables(), text -> text)),
        false);
  }

  /** Does the same for the JSON of an event, which is parsed only if it has to be. */
  Message fillFromEvent(String json) {
    return topic.variables().isEmpty() && payload.isVerbatim()
        ? new Message(topic.filter(), Buffer.buffer(json), false)
        : fill(FieldValues.parse(json));
  }
}
