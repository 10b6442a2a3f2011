/**
 * Safe, stratified rules and stated facts in, answers to goals out. Nothing here is thread-safe,
 * and a database shares its state with those layered on it.
 */
@Internal
@NullMarked
package coda.context.engine;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
