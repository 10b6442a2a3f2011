/**
 * The core of {@code coda host}: it runs deployed apps for good, and stores each change before it
 * is acknowledged. Start at {@link coda.host.service.HostService}.
 *
 * <p>It is a single-writer event loop with group commit. Any thread submits requests, and {@code
 * HostLoop} runs them one at a time against the runtime. {@code Deployments} follows up on each,
 * and {@code VerificationPool} keeps long verifications off the loop's thread.
 *
 * <p>Facts and events from devices all enter by one door, {@link
 * coda.host.service.HostService#report}. A new source of them needs no change here:
 *
 * <ol>
 *   <li>Give it a package beside {@code coda.host.mqtt} and {@code coda.host.sensors}.
 *   <li>Turn each of its messages into a {@link coda.host.service.DeviceReport}, and report that.
 *   <li>If it has a connection whose health matters, implement {@link
 *       coda.host.service.DeviceLink}.
 *   <li>Start it in {@code coda.host.Server}.
 * </ol>
 */
@Internal
@NullMarked
package coda.host.service;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
