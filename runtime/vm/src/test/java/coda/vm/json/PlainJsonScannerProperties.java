package coda.vm.json;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Jackson is the model: whatever the scanner reads, it reads alike, down to the spans. */
class PlainJsonScannerProperties {
  private static final String NOISE = "{}[]\",:.-+eE019 \t\n\f\0\\/ntfué\uD83D";

  @Property(seed = "1", tries = 300)
  void readsEveryPlainObjectAsJacksonDoes(@ForAll Random random) {
    Source source = new Source("line", object(random, 3));

    assertThat(PlainJsonScanner.object(source))
        .as(source.text())
        .isEqualTo(JsonValue.objectByJackson(source));
  }

  @Property(seed = "2", tries = 200)
  void readsNoDamagedObjectOtherwiseThanJacksonDoes(@ForAll Random random) {
    String text = object(random, 2);
    for (int i = 0; i < 50; i++) {
      int at = random.nextInt(text.length());
      String noise =
          random.nextInt(4) == 0 ? "" : "" + NOISE.charAt(random.nextInt(NOISE.length()));
      Source damaged =
          new Source(
              "line", text.substring(0, at) + noise + text.substring(at + random.nextInt(2)));
      JsonValue scanned = PlainJsonScanner.object(damaged);
      if (scanned != null) {
        assertThat(scanned).as(damaged.text()).isEqualTo(JsonValue.objectByJackson(damaged));
      }
    }
  }

  private static String object(Random random, int depth) {
    return IntStream.range(0, random.nextInt(depth > 1 ? 12 : 4))
        .mapToObj(i -> spaced(random, "\"f" + i + "\"") + ":" + value(random, depth - 1))
        .collect(joining(",", spaced(random, "{"), spaced(random, "}")));
  }

  private static String value(Random random, int depth) {
    return spaced(
        random,
        switch (random.nextInt(depth > 0 ? 7 : 5)) {
          case 0 -> oneOf(random, "true", "false", "null");
          case 1 -> '"' + oneOf(random, "", "hall", "é ✓", "{1, 2}") + '"';
          case 2, 3, 4 -> number(random);
          case 5 -> object(random, depth);
          default ->
              IntStream.range(0, random.nextInt(4))
                  .mapToObj(i -> value(random, depth - 1))
                  .collect(joining(",", "[", "]"));
        });
  }

  private static String number(Random random) {
    return oneOf(random, "", "-")
        + oneOf(random, "0", random.nextInt(1, 10) + digits(random, random.nextInt(18)))
        + oneOf(random, "", ".0", "." + digits(random, random.nextInt(1, 20)))
        + oneOf(random, "", "", "", oneOf(random, "e", "E-", "e+") + random.nextInt(400));
  }

  private static String digits(Random random, int count) {
    return random.ints(count, 0, 10).mapToObj(Integer::toString).collect(joining());
  }

  private static String spaced(Random random, String token) {
    return oneOf(random, "", " ", "\t\n") + token + oneOf(random, "", "", " ");
  }

  private static String oneOf(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
