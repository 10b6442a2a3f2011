/**
 * In: JSON. Out: the events that it is an instance of; and the reverse, for those that apps emit.
 */
@Internal
@NullMarked
package coda.vm.events;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
