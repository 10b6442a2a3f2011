/**
 * The model of an app on a host that may have any facts goes in. The condition that it puts on a
 * host comes out, in words.
 */
@Internal
@NullMarked
package coda.analysis.requires;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
