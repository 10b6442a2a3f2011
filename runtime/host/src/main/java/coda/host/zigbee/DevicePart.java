package coda.host.zigbee;

import coda.host.house.DeviceDescription;
import java.util.List;
import java.util.Map;

/**
 * What the house sees as one device: a Zigbee device, or one endpoint of it, such as one relay of a
 * double switch.
 *
 * @param fields by the names of their properties
 * @param actions the keys under which its messages tell of a press
 */
record DevicePart(
    DeviceDescription description, Map<String, StateField> fields, List<String> actions) {
  String name() {
    return description.name();
  }
}
