/**
 * Devices through Home Assistant's WebSocket API. There are four layers:
 *
 * <ul>
 *   <li>{@code ApiConnection} is one connection, and speaks the protocol.
 *   <li>{@code EntityView} says what an entity of each domain means, and which services set it.
 *   <li>{@code Replica} follows all entities over one connection, and reports their changes.
 *   <li>{@link coda.host.homeassistant.HomeAssistantLink} reconnects, and sends commands.
 * </ul>
 */
@Internal
@NullMarked
package coda.host.homeassistant;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
