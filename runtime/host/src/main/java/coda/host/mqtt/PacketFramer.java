package coda.host.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.codec.DecoderException;
import io.vertx.core.buffer.Buffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Splits the bytes from a broker into MQTT 3.1.1 packets. Each PUBLISH becomes a {@link Received},
 * and other packets go on to Netty's decoder.
 *
 * <p>Netty's decoder would end the connection at an oversized message, and the broker would send
 * that message again on each new connection. This class skips the payload instead, so that the
 * message can be acknowledged.
 */
final class PacketFramer extends ByteToMessageDecoder {
  private static final int PUBLISH = 3;
  private static final int MAX_LENGTH_BYTES = 4;

  private final int maxPayload;
  private @Nullable Received skipping;
  private int bytesToSkip;
  private long lastRead = System.nanoTime();

  PacketFramer(int maxPayload) {
    this.maxPayload = maxPayload;
  }

  /** Returns the {@link System#nanoTime} at which bytes last came. */
  long lastRead() {
    return lastRead;
  }

  @Override
  protected void decode(ChannelHandlerContext channel, ByteBuf in, List<Object> out) {
    lastRead = System.nanoTime();
    if (skipping != null) {
      int skipped = Math.min(bytesToSkip, in.readableBytes());
      in.skipBytes(skipped);
      bytesToSkip -= skipped;
      if (bytesToSkip == 0) {
        out.add(skipping);
        skipping = null;
      }
      return;
    }
    int start = in.readerIndex();
    if (!readPacket(in, out)) {
      in.readerIndex(start);
    }
  }

  /** Reads one packet, or returns false if it has not fully arrived. */
  private boolean readPacket(ByteBuf in, List<Object> out) {
    int start = in.readerIndex();
    int header = in.readUnsignedByte();
    int length = readLength(in);
    if (length < 0) {
      return false;
    } else if (header >> 4 == PUBLISH) {
      return readPublish(header, length, in, out);
    } else if (length > maxPayload) {
      throw notMqtt();
    } else if (in.readableBytes() < length) {
      return false;
    }
    in.skipBytes(length);
    out.add(in.retainedSlice(start, in.readerIndex() - start));
    return true;
  }

  /** Reads MQTT's variable-length integer, or returns -1 if it has not fully arrived. */
  private static int readLength(ByteBuf in) {
    int length = 0;
    for (int i = 0; i < MAX_LENGTH_BYTES; i++) {
      if (!in.isReadable()) {
        return -1;
      }
      int digit = in.readUnsignedByte();
      length |= (digit & 0x7F) << (7 * i);
      if (digit < 0x80) {
        return length;
      }
    }
    throw notMqtt();
  }

  private boolean readPublish(int header, int length, ByteBuf in, List<Object> out) {
    boolean retained = (header & 1) != 0;
    int idBytes = (header & 0b110) == 0 ? 0 : 2;
    if (in.readableBytes() < 2) {
      return false;
    }
    int topicBytes = in.readUnsignedShort();
    int size = length - 2 - topicBytes - idBytes;
    if (size < 0) {
      throw notMqtt();
    }
    if (in.readableBytes() < topicBytes + idBytes + (size > maxPayload ? 0 : size)) {
      return false;
    }
    String topic = in.readCharSequence(topicBytes, UTF_8).toString();
    int packetId = idBytes == 0 ? 0 : in.readUnsignedShort();
    if (size > maxPayload) {
      skipping = new Received(topic, Buffer.buffer(), size, retained, packetId);
      bytesToSkip = size;
    } else {
      byte[] payload = new byte[size];
      in.readBytes(payload);
      out.add(new Received(topic, Buffer.buffer(payload), size, retained, packetId));
    }
    return true;
  }

  private static DecoderException notMqtt() {
    return new DecoderException("what answers there does not speak MQTT");
  }
}
