/**
 * Events as JSON. The declared type of an event directs its decoding, its encoding, and the
 * generation of random instances.
 */
@Internal
@NullMarked
package coda.vm.events;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
