package coda.host.homeassistant;

import static org.assertj.core.api.Assertions.assertThat;

import coda.context.Source;
import coda.context.syntax.Constant;
import coda.vm.json.JsonValue;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EntityViewTest {
  private static final String THERMOSTAT =
      "{'supported_features': 1, 'hvac_modes': ['off', 'heat'], 'current_temperature': 68, 'temperature': 70}";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          light         | on      | {'supported_color_modes': ['onoff']}                         | [light] switched=on
          switch        | unknown | {}                                                           | [switch] switched=?
          sensor        | 50      | {'device_class': 'temperature', 'unit_of_measurement': '°F'} | [sensor] temperature=10
          sensor        | nan     | {'device_class': 'humidity'}                                 | [sensor] humidity=?
          sensor        | 1.5     | {'device_class': 'power', 'unit_of_measurement': 'kW'}       | [sensor] watts=1500
          sensor        | 600     | {'device_class': 'pm25', 'state_class': 'measurement'}       | [sensor, pm25_sensor] value=600
          sensor        | rinse   | {'device_class': 7, 'options': 'odd'}                        | [sensor] value=rinse
          binary_sensor | on      | {'device_class': 'window'}                                   | [window] contact=open
          binary_sensor | off     | {'device_class': 'motion'}                                   | [sensor] occupancy=still
          binary_sensor | on      | {'device_class': 'moisture'}                                 | [sensor] moisture=wet
          binary_sensor | on      | {'device_class': 'smoke'}                                    | [sensor, smoke_sensor] value=on
          cover         | opening | {'device_class': 'garage'}                                   | [cover, door] position=? contact=open
          lock          | jammed  | {}                                                           | [lock] lock=?
          fan           | off     | {'supported_features': 1, 'percentage': 66}                  | [fan] switched=off fan_speed=0
          person        | Work    | {}                                                           | [person] presence=away
          person        | unknown | {}                                                           | [person] presence=?
          input_number  | 2.5     | {'min': 0, 'max': 5}                                         | [helper] value=2.5
          """)
  void reads(String domain, String state, String attributes, String expected) {
    assertThat(readings(view(domain, state, attributes))).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          light          | {'supported_color_modes': ['hs']}                      | brightness | 40     | turn_on {brightness_pct=40}
          fan            | {'supported_features': 1, 'percentage_step': 33.33333} | fan_speed  | 67     | set_percentage {percentage=66}
          cover          | {'supported_features': 15}                             | position   | 30     | set_cover_position {position=30}
          cover          | {'supported_features': 3}                              | position   | 0      | close_cover {}
          lock           | {}                                                     | lock       | locked | lock {}
          valve          | {}                                                     | switched   | off    | close_valve {}
          climate        | {'supported_features': 1}                              | setpoint   | 20     | set_temperature {temperature=68.0}
          climate        | {'hvac_modes': ['off', 'heat']}                        | mode       | heat   | set_hvac_mode {hvac_mode=heat}
          input_boolean  | {}                                                     | switched   | on     | turn_on {}
          input_number   | {}                                                     | value      | 2.5    | set_value {value=2.5}
          input_select   | {'options': ['day']}                                   | value      | day    | select_option {option=day}
          input_text     | {}                                                     | value      | hello  | set_value {value=hello}
          input_datetime | {}                                           | value      | 07:30:00 | set_datetime {time=07:30:00}
          """)
  void sets(String domain, String attributes, String property, String value, String expected) {
    Constant wanted =
        Constant.of(value.matches("[\\d.]+") ? (Object) Double.valueOf(value) : value);
    ServiceCall call =
        view(domain, "unknown", attributes).setterOf(property).orElseThrow().apply(wanted);
    assertThat(call.service() + " " + call.data()).isEqualTo(expected);
    assertThat(call.domain()).isEqualTo(domain);
  }

  @Test
  void takesTheNearestStepForObedience() {
    EntityView thermostat = view("climate", "heat", THERMOSTAT);
    assertThat(readings(thermostat))
        .isEqualTo("[thermostat] mode=heat switched=on temperature=20 setpoint=21.11");
    Binding setpoint = thermostat.bindings.get(3);
    assertThat(setpoint.readingAfter(Constant.of(21L))).contains(Constant.of(21L));
    assertThat(setpoint.readingAfter(Constant.of(22L))).contains(Constant.of(21.11));
  }

  @Test
  void keepsItsPropertiesWhileUnavailable() {
    EntityView away =
        view("climate", "unavailable", "{'supported_features': 1, 'hvac_modes': ['off', 'heat']}");
    assertThat(away.describesSameAs(view("climate", "heat", THERMOSTAT))).isTrue();
  }

  private static EntityView view(String domain, String state, String attributes) {
    JsonValue json = JsonValue.object(new Source("attributes", attributes.replace('\'', '"')));
    return new EntityView(
        new Entity(domain + ".it", state, json.fields()), TemperatureScale.FAHRENHEIT);
  }

  private static String readings(EntityView view) {
    return view.kinds
        + view.bindings.stream()
            .map(
                each ->
                    " " + each.name() + "=" + each.reading().map(Constant::unquoted).orElse("?"))
            .collect(Collectors.joining());
  }
}
