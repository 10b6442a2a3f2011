package coda.host.mqtt;

import io.vertx.core.buffer.Buffer;

/** A message to publish. */
public record Message(String topic, Buffer payload, boolean retained) {}
