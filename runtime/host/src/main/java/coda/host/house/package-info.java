/**
 * What all systems of home automation have in common. A {@link coda.host.house.HouseLink} speaks
 * the protocol of one system, and tells a {@link coda.host.house.HouseListener} of its devices in
 * the words of the {@link coda.host.house.Trait}s. This package turns that into the facts of the
 * library's module {@code House}.
 */
@Internal
@NullMarked
package coda.host.house;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
