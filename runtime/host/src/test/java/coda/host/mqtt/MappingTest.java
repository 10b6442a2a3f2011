package coda.host.mqtt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coda.context.Diagnostic;
import coda.context.Source;
import java.util.Map;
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
    assertThat(Mapping.of(new Source("map.json", device.formatted(""))).warnings())
        .singleElement()
        .extracting(Diagnostic::message)
        .asString()
        .contains("its facts vanish");
    assertThat(
            Mapping.of(new Source("map.json", device.formatted(", \"offline\": \"\""))).warnings())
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
}
