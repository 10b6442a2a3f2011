/** Types with their effects, and the operations on them: flow, generalisation and printing. */
@Internal
@NullMarked
package coda.lang.types;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
