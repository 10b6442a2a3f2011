package coda.host.house;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a system says that a device is.
 *
 * @param name the name that its user gave it, which no other device of the system has
 * @param kinds what it is, such as {@code light}, {@code switch}, {@code cover}, {@code lock},
 *     {@code fan}, {@code thermostat}, {@code window}, {@code door}, {@code valve} or {@code
 *     person}. The kinds that follow from a {@link Trait}, such as {@code thermometer}, may be left
 *     out.
 * @param properties what it reports and what can be set. Of two with one name, the first counts.
 * @param buttons the presses that it is known to send
 * @param skipped a few words for each part of the system's description that was not understood
 */
public record DeviceDescription(
    String name,
    List<String> kinds,
    @Nullable String room,
    List<DeviceProperty> properties,
    List<String> buttons,
    List<String> skipped) {}
