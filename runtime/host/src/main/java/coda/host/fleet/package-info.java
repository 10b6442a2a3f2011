/**
 * In: the retained messages of a fleet. Out: apps on each host that has verified them for itself,
 * and the hosts' reports.
 */
@Internal
@NullMarked
package coda.host.fleet;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
