package coda.host.store;

import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/**
 * The stored form of a fact: {@code celsius(hall, 21)} is {@code ["celsius","hall",21]}. The text
 * is ASCII and canonical, so it can serve as a key.
 */
public final class FactCodec {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNumberLength(Integer.MAX_VALUE)
                  .maxStringLength(Integer.MAX_VALUE)
                  .build())
          .build();

  private FactCodec() {}

  public static String write(Fact fact) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = FACTORY.createGenerator(text)) {
      json.writeStartArray();
      json.writeString(fact.predicate().name());
      for (Constant value : fact.values()) {
        if (value instanceof Constant.Text string) {
          json.writeString(string.value());
        } else {
          // The exact value, since a float's shortest digits differ between versions of Java.
          json.writeNumber(
              value instanceof Constant.Real real
                  ? new BigDecimal(real.value()) + ""
                  : value.toString());
        }
      }
      json.writeEndArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  public static Fact read(String text) throws IOException {
    try (JsonParser json = FACTORY.createParser(text)) {
      String name = json.nextToken() == JsonToken.START_ARRAY ? json.nextTextValue() : null;
      List<Constant> values = new ArrayList<>();
      while (name != null && json.nextToken().isScalarValue()) {
        values.add(
            json.currentToken() == JsonToken.VALUE_STRING
                ? Constant.of(json.getText())
                : number(json.getDecimalValue()));
      }
      if (name == null || json.currentToken() != JsonToken.END_ARRAY) {
        throw new IOException("a row is no fact");
      }
      return new Fact(new Predicate(name, values.size()), List.copyOf(values));
    }
  }

  private static Constant number(BigDecimal digits) {
    double near = digits.doubleValue();
    return Constant.of(
        Double.isFinite(near) && new BigDecimal(near).compareTo(digits) == 0
            ? (Object) near
            : digits);
  }
}
