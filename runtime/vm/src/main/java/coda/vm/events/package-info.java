/**
 * In: JSON. Out: the events that it is an instance of; and the reverse, for those that apps emit.
 */
@NullMarked
package coda.vm.events;

import org.jspecify.annotations.NullMarked;
