/**
 * An app's main file in, all its declarations out: imports and the library, in the order they run.
 */
@NullMarked
package coda.lang.modules;

import org.jspecify.annotations.NullMarked;
