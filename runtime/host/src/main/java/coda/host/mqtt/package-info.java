/**
 * Devices over MQTT 3.1.1: their messages become facts and events, and the events that apps emit
 * are published. There are three layers:
 *
 * <ul>
 *   <li>{@link coda.host.mqtt.BrokerConnection} is one TCP connection, and speaks the protocol.
 *   <li>{@link coda.host.mqtt.MqttLink} reconnects, and delivers at least once in both directions.
 *   <li>{@link coda.host.mqtt.MqttBridge} translates between messages and facts, as the user's
 *       {@link coda.host.mqtt.Mapping} says.
 * </ul>
 *
 * <p>A new kind of MQTT device needs only an entry in the mapping. Another protocol needs a new
 * {@code coda.host.DeviceSource}.
 */
@Internal
@NullMarked
package coda.host.mqtt;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
