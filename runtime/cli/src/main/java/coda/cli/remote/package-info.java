/** In: the address and token of a host. Out: its answers, or why there are none. */
@NullMarked
package coda.cli.remote;

import org.jspecify.annotations.NullMarked;
