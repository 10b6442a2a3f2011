/**
 * In: settings, requests, sensor readings and MQTT messages. Out: verified apps that run, on facts
 * that are stored.
 */
@NullMarked
package coda.host;

import org.jspecify.annotations.NullMarked;
