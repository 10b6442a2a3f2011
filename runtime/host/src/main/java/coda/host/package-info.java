/**
 * {@code coda host}: a long-running process that verifies and runs apps, and stores their facts.
 * Start at {@link coda.host.Server}, which joins these parts:
 *
 * <ul>
 *   <li>{@code service} runs the apps on one thread; every change goes through it.
 *   <li>{@code store} keeps apps, facts and waiting events in SQLite.
 *   <li>{@code history} records what happens, and finds the cause of each thing.
 *   <li>{@code http} serves the API and the dashboard.
 *   <li>{@code mqtt} and {@code sensors} read devices.
 *   <li>{@code webhook} sends events over HTTP, and {@code template} shapes what it and {@code
 *       mqtt} send.
 *   <li>{@code https} has the authorities that webhooks and Home Assistant are checked against.
 *   <li>{@code fleet} deploys to many hosts through their broker.
 * </ul>
 *
 * <p>A new source of device facts implements {@link coda.host.DeviceSource}.
 */
@Internal
@NullMarked
package coda.host;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
