package coda.vm.json;

import coda.support.Escapes;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes JSON objects, with an escape for each character that a terminal would act on. */
public final class Json {
  /** Writes the fields of an object. */
  public interface Fields {
    void write(JsonGenerator json) throws IOException;

    default Fields and(Fields more) {
      return json -> {
        write(json);
        more.write(json);
      };
    }
  }

  /** Escapes what passes through it, raw values too. It leaves its target open. */
  private static final class Visible extends Writer {
    private final Writer out;

    Visible(Writer out) {
      this.out = out;
    }

    @Override
    public void write(char[] text, int offset, int length) throws IOException {
      out.write(Escapes.visibleJson(new String(text, offset, length)));
    }

    @Override
    public void flush() throws IOException {
      out.flush();
    }

    @Override
    public void close() throws IOException {
      flush();
    }
  }

  private static final JsonFactory FACTORY = new JsonFactory();

  private Json() {}

  public static void line(Writer out, Fields fields) {
    try (JsonGenerator json = FACTORY.createGenerator(new Visible(out))) {
      object(json, fields);
      json.writeRaw('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String line(Fields fields) {
    StringWriter text = new StringWriter();
    line(text, fields);
    return text.toString();
  }

  public static void object(JsonGenerator json, Fields fields) throws IOException {
    json.writeStartObject();
    fields.write(json);
    json.writeEndObject();
  }

  public static Fields string(String field, @Nullable String value) {
    return json -> json.writeStringField(field, value);
  }

  public static Fields bool(String field, boolean value) {
    return json -> json.writeBooleanField(field, value);
  }

  public static Fields number(String field, long value) {
    return json -> json.writeNumberField(field, value);
  }

  /** Returns an array of the text of each of some values. */
  public static Fields strings(String field, Collection<?> values) {
    return json -> {
      json.writeFieldName(field);
      json.writeArray(
          values.stream().map(Object::toString).toArray(String[]::new), 0, values.size());
    };
  }

  public static Fields objects(String field, List<Fields> items) {
    return json -> {
      json.writeArrayFieldStart(field);
      for (Fields item : items) {
        object(json, item);
      }
      json.writeEndArray();
    };
  }
}
