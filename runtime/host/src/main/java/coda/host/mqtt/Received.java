package coda.host.mqtt;

import io.vertx.core.buffer.Buffer;

/**
 * A message that has come from the broker.
 *
 * @param payload empty if the message was past the connection's limit
 * @param size the bytes of payload that it was sent with
 * @param packetId what acknowledges it, or 0 if it came at QoS 0
 */
public record Received(String topic, Buffer payload, int size, boolean retained, int packetId) {

  /** Tells whether the broker keeps this message until it is acknowledged. */
  boolean needsAcknowledgement() {
    return packetId != 0;
  }
}
