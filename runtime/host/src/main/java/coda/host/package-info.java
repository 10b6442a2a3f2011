/**
 * In: settings, requests, sensor readings and MQTT messages. Out: verified apps that run, on facts
 * that are stored.
 */
@Internal
@NullMarked
package coda.host;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
