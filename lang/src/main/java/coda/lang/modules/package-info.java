/**
 * An app's main file in, all its declarations out: imports and the library, in the order they run.
 */
@Internal
@NullMarked
package coda.lang.modules;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
