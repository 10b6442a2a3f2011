/**
 * Polymorphic effects in, a history expression out. Inference builds the effects; this stage makes
 * one copy of each for each distinct list of arguments, and drops what does nothing.
 */
@NullMarked
package coda.lang.effects;

import org.jspecify.annotations.NullMarked;
