/**
 * Polymorphic effects in, a history expression out. Inference builds the effects; this stage makes
 * one copy of each for each distinct list of arguments, and drops what does nothing.
 */
@Internal
@NullMarked
package coda.lang.effects;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
