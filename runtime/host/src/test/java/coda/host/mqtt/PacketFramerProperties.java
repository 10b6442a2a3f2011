package coda.host.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.mqtt.MqttEncoder;
import io.netty.handler.codec.mqtt.MqttMessageBuilders;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.vertx.core.buffer.Buffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The framer reads what Netty's encoder writes, however the bytes are split. */
class PacketFramerProperties {
  private static final int LIMIT = 200;

  @Property(tries = 200, seed = "1")
  void eachMessageComesOnceAndOnlyLargePayloadsAreSkipped(@ForAll long seed) {
    Random random = new Random(seed);
    EmbeddedChannel encoder = new EmbeddedChannel(MqttEncoder.INSTANCE);
    ByteBuf bytes = Unpooled.buffer();
    List<Received> expected = new ArrayList<>();
    for (int id = 1; id <= 8; id++) {
      byte[] payload = new byte[random.nextInt(random.nextBoolean() ? LIMIT + 2 : 20_000)];
      random.nextBytes(payload);
      Received message =
          new Received(
              "é/" + id,
              payload.length > LIMIT ? Buffer.buffer() : Buffer.buffer(payload),
              payload.length,
              random.nextBoolean(),
              random.nextBoolean() ? id : 0);
      expected.add(message);
      encoder.writeOutbound(
          MqttMessageBuilders.publish()
              .topicName(message.topic())
              .retained(message.retained())
              .messageId(id)
              .qos(message.needsAcknowledgement() ? MqttQoS.AT_LEAST_ONCE : MqttQoS.AT_MOST_ONCE)
              .payload(Unpooled.wrappedBuffer(payload))
              .build());
      bytes.writeBytes(encoder.<ByteBuf>readOutbound());
    }
    EmbeddedChannel framer = new EmbeddedChannel(new PacketFramer(LIMIT));
    while (bytes.isReadable()) {
      framer.writeInbound(
          bytes.readRetainedSlice(
              Math.min(
                  bytes.readableBytes(), 1 + random.nextInt(random.nextBoolean() ? 3 : 3000))));
    }
    assertThat(framer.inboundMessages()).containsExactlyElementsOf(expected);
  }
}
