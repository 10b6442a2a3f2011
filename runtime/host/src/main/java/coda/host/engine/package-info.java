/**
 * In: requests from any thread. Out: their effects on the apps, made on one thread and stored
 * before they are answered.
 */
@NullMarked
package coda.host.engine;

import org.jspecify.annotations.NullMarked;
