/** In: the address and token of a host. Out: its answers, or why there are none. */
@Internal
@NullMarked
package coda.cli.remote;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
