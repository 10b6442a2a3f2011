/**
 * In: the messages of devices, and a mapping. Out: changes and events for the engine, and messages
 * for the events that apps emit.
 */
@NullMarked
package coda.host.mqtt;

import org.jspecify.annotations.NullMarked;
