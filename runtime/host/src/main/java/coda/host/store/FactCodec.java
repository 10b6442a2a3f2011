package coda.host.store;

import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/**
 * The stored form of a fact: {@code celsius(hall, 21)} is {@code ["celsius","hall",21]}. The text
 * is ASCII and canonical, so it can serve as a key.
 */
public final class FactCodec {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNumberLength(Integer.MAX_VALUE)
                  .maxStringLength(Integer.MAX_VALUE)
                  .build())
          .build();

  private static final char LAST_ASCII = 0x7F;
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private FactCodec() {}

  public static String write(Fact fact) {
    StringBuilder text = new StringBuilder(64);
    write(fact.predicate().name(), fact.values(), text);
    return text.toString();
  }

  /**
   * Appends a fact. This is done by hand, as setting up a JSON generator costs more than using it.
   */
  public static void write(String name, List<Constant> values, StringBuilder text) {
    quote(name, text.append('['));
    for (Constant value : values) {
      text.append(',');
      if (value instanceof Constant.Text string) {
        quote(string.value(), text);
      } else if (value instanceof Constant.Real real) {
        // The exact value, since a float's shortest digits differ between versions of Java.
        text.append(new BigDecimal(real.value()));
      } else {
        text.append(value);
      }
    }
    text.append(']');
  }

  private static void quote(String string, StringBuilder text) {
    text.append('"');
    int copied = 0;
    for (int i = 0; i < string.length(); i++) {
      char c = string.charAt(i);
      if (c < ' ' || c > LAST_ASCII || c == '"' || c == '\\') {
        text.append(string, copied, i).append('\\');
        int letter = "\"\\\b\t\n\f\r".indexOf(c);
        if (letter >= 0) {
          text.append("\"\\btnfr".charAt(letter));
        } else {
          text.append('u').append(HEX.toHexDigits(c));
        }
        copied = i + 1;
      }
    }
    text.append(copied == 0 ? string : string.substring(copied)).append('"');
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
