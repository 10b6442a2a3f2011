package coda.host.zigbee;

import java.util.List;

/**
 * A device of the network, with the parts that share its topic.
 *
 * @param address its IEEE address, which stays when it is renamed
 * @param name its friendly name, which is also its topic below the base
 */
record ZigbeeDevice(String address, String name, List<DevicePart> parts) {}
