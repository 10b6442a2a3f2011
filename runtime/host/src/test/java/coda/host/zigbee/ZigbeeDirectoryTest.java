package coda.host.zigbee;

import static coda.host.zigbee.ZigbeeFixtures.CONTACT;
import static coda.host.zigbee.ZigbeeFixtures.LAMP;
import static coda.host.zigbee.ZigbeeFixtures.PLUG;
import static coda.host.zigbee.ZigbeeFixtures.device;
import static coda.host.zigbee.ZigbeeFixtures.json;
import static coda.host.zigbee.ZigbeeFixtures.list;
import static coda.host.zigbee.ZigbeeFixtures.relay;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.host.house.DeviceDescription;
import coda.host.house.DeviceProperty;
import coda.host.house.HouseFile;
import coda.host.house.PropertyValues;
import coda.host.house.Trait;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ZigbeeDirectoryTest {
  private static List<DeviceDescription> read(Rooms rooms, String... devices) {
    return ZigbeeDirectory.of(json(list(devices)), rooms).descriptions();
  }

  private static DeviceDescription only(String exposes) {
    return read(Rooms.BY_FOLDER, device(1, "d", exposes)).get(0);
  }

  @Test
  void anExposeThatIsNotUnderstoodIsNamed() {
    DeviceDescription device =
        only(
            "7, null, {'type':'hologram','property':'beam','access':1}, {'type':'light','features':3},"
                + "{'type':'enum','property':'empty','access':1,'values':{}},"
                + "{'type':'binary','property':'half','access':1,'value_on':[]},"
                + "{'type':'numeric','property':'hidden','access':'all'},"
                + "{'type':'numeric','property':'delay','access':7,'category':'config'},"
                + CONTACT);
    assertThat(device.properties()).containsExactly(Trait.CONTACT.reported());
    assertThat(device.skipped())
        .containsExactly(
            "an expose (no type)",
            "beam (hologram)",
            "an expose (light)",
            "empty (enum)",
            "half (binary)",
            "hidden (numeric)",
            "settings and diagnostics (delay)");
  }

  @Test
  void aRangeTakesInItsPresets() {
    assertThat(
            only("{'type':'numeric','property':'startup','access':1,'value_min':'153','value_max':500,"
                    + "'presets':[{'name':'previous','value':65535}]}")
                .properties())
        .extracting(DeviceProperty::values)
        .containsExactly(new PropertyValues.Between(153, 65535));
  }

  @Test
  void anExposeThatOnlySharesTheNameOfATraitIsNotTakenForIt() {
    assertThat(
            only("{'type':'numeric','property':'temperature','access':1,'unit':'K'}").properties())
        .extracting(DeviceProperty::name)
        .containsExactly("temperature_raw");
  }

  @Test
  void eachEndpointIsADeviceUnlessThereIsOnlyOne() {
    assertThat(
            read(
                Rooms.BY_FOLDER,
                device(1, "two", relay("l1") + "," + relay("l2")),
                device(2, "two/l2", PLUG),
                device(3, "one", relay("l1"))))
        .extracting(DeviceDescription::name)
        .containsExactly("two", "two/l1", "two/l2#", "two/l2", "one");
  }

  @Test
  void roomsComeFromNamesThenPatternsThenRules() {
    Rooms rooms =
        Rooms.of(
            json(
                "{'names': '{Room}_*', 'rooms': {'yard': ['*_gate*'], 'shed': ['old_gate', '0x4']}}"));
    assertThat(
            read(
                rooms,
                device(1, "hall_lamp_2", LAMP),
                device(2, "new_gate", CONTACT),
                device(3, "old_gate", CONTACT),
                device(4, "plug", PLUG),
                device(5, "spare", PLUG)))
        .extracting(DeviceDescription::room)
        .containsExactly("hall", "yard", "shed", "shed", null);
  }

  @Test
  void aKindIsReadOffANameOnlyWhereThatIsPlain() {
    String action =
        "{'type': 'enum', 'name': 'action', 'property': 'action', 'access': 1, 'values': ['on']}";
    assertThat(
            read(
                Rooms.BY_FOLDER,
                device(1, "living room/Heater 2", PLUG),
                device(2, "bath/water heater", PLUG),
                device(3, "hall/frontDoor sensor", CONTACT),
                device(4, "hall/outdoor box", CONTACT),
                device(5, "hall/remote", action),
                device(6, "hall/bell", action)))
        .extracting(device -> String.join(" ", device.kinds()))
        .containsExactly("switch heater", "switch", "door", "", "button remote", "button");
  }

  @Test
  void anEntryThatFitsNoDeviceGetsAWarning() {
    Rooms rooms = Rooms.of(json("{'rooms': {'hall': ['Remote 1', 'Remot 1']}}"));
    assertThat(ZigbeeDirectory.of(json(list(device(1, "Remote 1", PLUG))), rooms).warnings())
        .extracting(warning -> warning.span().text())
        .containsExactly("\"Remot 1\"");
  }

  @Test
  void theHostFileHasEachDeviceUnderItsName() {
    assertThat(
            HouseFile.write(
                "Zigbee2MQTT",
                read(Rooms.BY_FOLDER, device(1, "Küche/lamp 2", LAMP), "{'friendly_name':'new'}")))
        .contains(
            "device(\"Küche/lamp 2\").", "located(\"Küche/lamp 2\", \"Küche\").", "device(new).");
  }

  @Test
  void thePathOfAUrlIsTheBaseTopic() {
    assertThat(ZigbeeAddress.parse("mqtt://ada:secret@pi/my/base/", "URL", null, Map.of()))
        .hasToString("mqtt://pi:1883/my/base");
    assertThatThrownBy(() -> ZigbeeAddress.parse("mqtt://pi/#", "URL", null, Map.of()))
        .isInstanceOf(DiagnosticException.class);
  }

  @Test
  void aRuleThatFitsNoDeviceIsWarnedOf() {
    Rooms rooms = Rooms.of(json("{'names': ['{Room}_*', ' {Room}_* ']}"));
    assertThat(ZigbeeDirectory.of(json(list(device(1, "hall_plug", PLUG))), rooms).warnings())
        .singleElement()
        .extracting(Diagnostic::render)
        .asString()
        .startsWith("test.json:1:24: warning: no device's name fits this rule");
  }
}
