package coda.host.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coda.context.Source;
import coda.context.host.Query;
import coda.context.syntax.Constant;
import coda.vm.json.FactJson;
import coda.vm.json.Json;
import coda.vm.json.JsonValue;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Facts as JSON arrays, on their way through a host's store. */
class TypedFactsTest {
  private static final List<String> NAMES =
      List.of("", "_", "a\0b", "a\r\n+[\"role\"]\u2028", "bob\"), role(\"admin", "😀");

  @TempDir Path data;

  private static JsonValue json(String text) {
    return JsonValue.object(new Source("<body>", text));
  }

  private static String quoted(String name) {
    return Json.line(Json.string("u", name)).strip().replaceAll("(?s)^\\{\"u\":|}$", "");
  }

  @Test
  void aStringIsOneValueAfterARestart() throws IOException {
    try (TestService host = new TestService(data, "").start()) {
      for (String name : NAMES) {
        host.engine
            .change(null, FactJson.change(json("{\"tell\": [[\"user\", " + quoted(name) + "]]}")))
            .join();
      }
    }
    try (TestService host = new TestService(data, "").start()) {
      assertThat(host.facts(null)).hasSameSizeAs(NAMES);
      for (String name : NAMES) {
        Query query =
            Query.parse(
                new Source("<goal>", "user(U), U = $u"),
                FactJson.parameters(json("{\"parameters\": {\"u\": " + quoted(name) + "}}")));
        assertThat(host.engine.answer(query, null, true).join())
            .containsExactly(List.of(Constant.of(name)));
      }
      Query misspelt = Query.parse(new Source("<goal>", "usr(U)"));
      assertThat(host.engine.answer(misspelt, null).join()).isEmpty();
      assertThatThrownBy(() -> host.engine.answer(misspelt, null, true).join())
          .hasMessageContaining("there is no predicate usr/1");
    }
  }

  @Test
  void whatIsNoFactIsRefusedAtItsPlace() {
    Map.of(
            "[]", "1:14: error: expected a fact",
            "[1]", "1:15: error: expected the name of a predicate",
            "[\"Timer.left\", 1]", "1:15: error: \"Timer.left\" is not the name of a predicate",
            "[\"p\", null]", "1:20: error: expected a string or a number",
            "[\"p\", \"\\ud800\"]", "1:20: error: the string has half of a surrogate pair",
            "[\"p\", 1e999]", "1:20: error: this float is too large",
            "[\"p\", 9223372036854775808]", "1:20: error: this int does not fit in 64 bits")
        .forEach(
            (fact, message) ->
                assertThatThrownBy(() -> FactJson.change(json("{\"retract\": [" + fact + "]}")))
                    .hasMessageContaining(message));
  }
}
