/**
 * Deployment to many hosts, with no server but their MQTT broker. All state is in retained
 * messages, whose topics {@link coda.host.fleet.FleetTopics} lists.
 *
 * <p>The operator's {@link coda.host.fleet.Fleet} publishes a signed {@link
 * coda.host.fleet.FleetOrder}. On each host a {@link coda.host.fleet.FleetMember} checks the
 * signature, verifies the app for that host, and reports the outcome. Hosts also publish their
 * profiles, on which {@link coda.host.fleet.FleetVerifier} can verify an app before it is deployed.
 */
@Internal
@NullMarked
package coda.host.fleet;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
