/** In: apps and changes of facts. Out: a data folder from which they come back after any stop. */
@Internal
@NullMarked
package coda.host.store;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
