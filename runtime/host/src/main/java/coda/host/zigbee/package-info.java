/**
 * Devices behind Zigbee2MQTT.
 *
 * <ul>
 *   <li>{@link coda.host.zigbee.ZigbeeDirectory} reads the message {@code bridge/devices}. Each
 *       device lists its capabilities there as <i>exposes</i>, which {@link
 *       coda.host.zigbee.Exposes} puts in the words of the house.
 *   <li>{@link coda.host.zigbee.Rooms} adds what Zigbee2MQTT does not know: where each device is,
 *       and what it is used for.
 *   <li>{@link coda.host.zigbee.ZigbeeNetwork} follows the messages, and words the commands.
 *   <li>{@link coda.host.zigbee.ZigbeeLink} connects that to a broker.
 * </ul>
 */
@Internal
@NullMarked
package coda.host.zigbee;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
