package coda.host.store;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.syntax.Constant;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class FactCodecProperties {
  private static final JsonFactory JACKSON =
      JsonFactory.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

  /** The text is a key in folders that Jackson wrote, so it must not differ in one character. */
  @Property(seed = "1", tries = 200)
  void aStringIsWrittenAsJacksonDoes(@ForAll Random random) throws IOException {
    StringBuilder chars = new StringBuilder();
    for (int i = random.nextInt(20); i > 0; i--) {
      chars.append((char) random.nextInt(random.nextInt(4) == 0 ? 0x10000 : 0x82));
    }
    String text = chars.toString();
    StringWriter expected = new StringWriter();
    try (JsonGenerator json = JACKSON.createGenerator(expected)) {
      json.writeArray(new String[] {"größe", text}, 0, 2);
    }
    Fact fact = new Fact(new Predicate("größe", 1), List.of(Constant.of(text)));
    assertThat(FactCodec.write(fact)).isEqualTo(expected.toString());
  }
}
