/**
 * In: the messages of devices, and a mapping. Out: changes and events for the engine, and messages
 * for the events that apps emit.
 */
@Internal
@NullMarked
package coda.host.mqtt;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
