/** In: apps and changes of facts. Out: a data folder from which they come back after any stop. */
@NullMarked
package coda.host.store;

import org.jspecify.annotations.NullMarked;
