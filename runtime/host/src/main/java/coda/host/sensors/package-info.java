/**
 * Facts about the machine itself, such as {@code battery(80)} and {@code network(wifi)}, read with
 * OSHI.
 *
 * <p>A new fact of this kind goes in {@link coda.host.sensors.Sensors}, and is declared in the
 * library's module {@code Device}. Facts from anywhere else need a new {@code
 * coda.host.DeviceSource}.
 */
@Internal
@NullMarked
package coda.host.sensors;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
