/**
 * In: requests from any thread. Out: their effects on the apps, made on one thread and stored
 * before they are answered.
 */
@Internal
@NullMarked
package coda.host.service;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
