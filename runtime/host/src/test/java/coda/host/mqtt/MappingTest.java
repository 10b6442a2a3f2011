package coda.host.mqtt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coda.context.Diagnostic;
import coda.context.Source;
import coda.context.syntax.Predicate;
import coda.host.template.FieldValues;
import coda.host.template.UnfitValueException;
import coda.vm.json.JsonValue;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MappingTest {

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {"publish": {"A": "a\\tb"}}                          | 1:19: error: a topic may not hold the character U+0009
      {"publish": {"A": "a\\ud800"}}                       | 1:19: error: a topic may not hold the character U+D800
      {"publish": {"A": {"topic": "a", "max_age": "5"}}}  | 1:45: error: this is not an age
      {"devices": [{"topic": "a", "availability": "{X}"}]} | 1:45: error: this topic has a variable that the device's topic lacks
            {"devices": [{"topic": "{A}{B}"}]}                  | 1:24: error: nothing says where one of these variables ends
      {"outputs": {"p(_)": {}}}                           | 1:22: error: `p(_)` is not a pattern of facts
      {"outputs": {"p(A)": {"topic": "{B}", "payload": 1}}} | 1:32: error: the output has no variable B
      {"outputs": {"p": {"topic": "a", "payload": 1, "state": "q"}}} | 1:57: error: no device reports q/0
      """,
      quoteCharacter = '`')
  void whatWouldBlockTheLinkIsRefusedAtItsPlace(String json, String error) {
    assertThatThrownBy(() -> Mapping.of(new Source("map.json", json)))
        .hasMessageStartingWith("map.json:" + error);
  }

  @Test
  void aDeviceThatGoesOfflineUnseenGetsAWarning() {
    String device =
        "{\"devices\": [{\"topic\": \"w\", \"facts\": {\"\": \"w(Value)\"}, \"availability\": \"a\"%s}]}";
    assertThat(Mapping.of(new Source("map.json", device.formatted(""))).warnings(Set.of()))
        .singleElement()
        .extracting(Diagnostic::message)
        .asString()
        .contains("its facts vanish");
    assertThat(
            Mapping.of(new Source("map.json", device.formatted(", \"offline\": \"\"")))
                .warnings(Set.of()))
        .isEmpty();
  }

  @Test
  void aBrokerMayHaveAnyNameThatTheSystemKnows() {
    assertThat(Broker.parse("mqtt://ada:p%40ss@mqtt_broker", null, Map.of()))
        .isEqualTo(new Broker("mqtt_broker", 1883, false, "ada", "p@ss", null));
    assertThat(Broker.parse("mqtts://[::1]:9", null, Map.of())).hasToString("mqtts://[::1]:9");
    assertThatThrownBy(
            () -> Broker.parse("mqtt://pi.local", null, Map.of("CODA_MQTT_PASSWORD", "x")))
        .hasMessageContaining("names no user");
  }

  private static String publish(String entry, String event) {
    Message message =
        Mapping.of(new Source("map.json", "{\"publish\": {\"A\": " + entry + "}}"))
            .destinationOf("A")
            .message()
            .apply(event);
    return message.topic() + " " + message.payload();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      "z/set"                                                          | z/set {"level":null,"room":"hall","x":0.5}
      "z/{Room}_lamp/set"                                              | z/hall_lamp/set {"level":null,"x":0.5}
      {"topic": "z/{room}", "omit_none": true}                         | z/hall {"x":0.5}
      {"topic": "z", "payload": "{room} ON"}                           | z hall ON
      {"topic": "z", "payload": {"c": {"xy": ["{x}", 1]}, "l": "{level}"}} | z {"c":{"xy":[0.5,1]},"l":null}
      {"topic": "z", "payload": {"c": {"l": "{level}"}, "r": "in {room}"}, "omit_none": true} | z {"r":"in hall"}
      """)
  void anEventFillsItsTopicAndPayload(String entry, String message) {
    assertThat(publish(entry, "{\"level\":null,\"room\":\"hall\",\"x\":0.5}")).isEqualTo(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {"topic": "z/{at.room}", "payload": {"x": "{at.x}", "by": "{by.name}"}} | z/hall {"x":null,"by":null}
      {"topic": "z", "omit_none": true}                | z {"at":{"room":"hall"},"set":[{},{"Level":null}]}
      {"topic": "z", "payload": ["{at}"], "omit_none": true} | z [{"room":"hall"}]
      """)
  void aTemplateReachesIntoRecords(String entry, String message) {
    String event =
        "{\"at\":{\"room\":\"hall\",\"x\":null},\"by\":null,\"set\":[{\"n\":null},{\"Level\":null}]}";
    assertThat(publish(entry, event)).isEqualTo(message);
  }

  @Test
  void aPathFillsAFieldOfARecord() {
    FieldValues values = FieldValues.parse("{\"at\": {\"x\": 1, \"y\": 2}, \"n\": 3}");
    Optional<JsonValue> three = Optional.of(values.get("n"));
    assertThat(
            values
                .with("at.x", three)
                .with("at.y", Optional.empty())
                .with("by.id.n", three)
                .with("to.n", Optional.empty())
                .toJson(false))
        .isEqualTo("{\"at\":{\"x\":3},\"n\":3,\"by\":{\"id\":{\"n\":3}}}");
  }

  @Test
  void aFieldCannotReachAnotherTopic() {
    for (String room : List.of("lock/front", "+", "#", "", "a\\u0000", "$SYS")) {
      assertThatThrownBy(() -> publish("\"{room}/set\"", "{\"room\":\"" + room + "\"}"))
          .isInstanceOf(UnfitValueException.class);
    }
  }

  @Test
  void anOutputThatTheHostLacksIsWarnedOf() {
    Mapping mapping =
        Mapping.of(
            new Source(
                "map.json",
                "{\"outputs\": {\"powr(D, Value)\": {\"topic\": \"{D}\", \"payload\": \"{Value}\"}}}"));
    assertThat(mapping.warnings(Set.of(new Predicate("powr", 2)))).isEmpty();
    assertThat(mapping.warnings(Set.of(new Predicate("power", 2))))
        .singleElement()
        .extracting(Diagnostic::render)
        .asString()
        .startsWith(
            "map.json:1:32: warning: the host has no output powr/2, so this entry drives nothing")
        .contains("power/2");
  }
}
