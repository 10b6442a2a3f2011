package coda.vm.events;

import coda.lang.code.PlainType;
import coda.vm.values.Cons;
import coda.vm.values.DataValue;
import coda.vm.values.EventValue;
import coda.vm.values.RecordValue;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Writes a value of a plain type as the JSON that {@link ValueDecoder} reads. */
public final class ValueEncoder {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .streamWriteConstraints(
              StreamWriteConstraints.builder().maxNestingDepth(Integer.MAX_VALUE).build())
          .build();

  private final JsonGenerator json;
  private final Runnable beforeEachValue;

  private ValueEncoder(JsonGenerator json, Runnable beforeEachValue) {
    this.beforeEachValue = beforeEachValue;
    this.json = json;
  }

  /** Returns the fields of an event as one JSON object, in the order of their labels. */
  public static String write(EventValue occurrence) {

    return write(occurrence.record(), occurrence.event().type(), length -> {});
  }

  /**
   * Returns a value as JSON. Its parts may be shared, so the text can be far larger than the value.
   *
   * @param progress hears about how many characters have been written, and may throw
   */
  public static String write(Object value, PlainType type, IntConsumer progress) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = FACTORY.createGenerator(text)) {
      new ValueEncoder(json, () -> progress.accept(text.getBuffer().length())).write(value, type);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private void write(Object value, PlainType type) throws IOException {
    beforeEachValue.run();
    if (type instanceof PlainType.Fields record) {
      record((RecordValue) value, record);
    } else if (type instanceof PlainType.ListOf list) {
      List<Object> items = ((Cons) value).items();
      array(items, Collections.nCopies(items.size(), list.item()));
    } else if (type instanceof PlainType.Tuple tuple) {
      array(Arrays.asList((Object[]) value), tuple.items());
    } else if (type instanceof PlainType.OptionOf option) {
      option((DataValue) value, option.item());
    } else if (type instanceof PlainType.Data data) {
      variant(
          (DataValue) value,
          data.variants().get().get(((DataValue) value).constructor().tag()).payload());
    } else {
      json.writePOJO(value);
    }
  }

  private void record(RecordValue value, PlainType.Fields type) throws IOException {
    json.writeStartObject();
    for (int i = 0; i < type.labels().size(); i++) {
      json.writeFieldName(type.labels().get(i));
      write(value.get(i), type.types().get(i));
    }
    json.writeEndObject();
  }

  private void array(List<Object> items, List<PlainType> types) throws IOException {
    json.writeStartArray();
    for (int i = 0; i < items.size(); i++) {
      write(items.get(i), types.get(i));
    }
    json.writeEndArray();
  }

  private void option(DataValue value, PlainType item) throws IOException {
    if (!value.constructor().hasPayload()) {
      json.writeNull();
    } else if (item instanceof PlainType.OptionOf) {
      variant(value, item);
    } else {
      write(value.payload(), item);
    }
  }

  private void variant(DataValue value, @Nullable PlainType payload) throws IOException {
    if (payload == null) {
      json.writeString(value.constructor().name());
      return;
    }
    json.writeStartObject();
    json.writeFieldName(value.constructor().name());
    write(value.payload(), payload);
    json.writeEndObject();
  }
}
