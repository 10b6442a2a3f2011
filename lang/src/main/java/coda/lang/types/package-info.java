/** Types with their effects, and the operations on them: flow, generalisation and printing. */
@NullMarked
package coda.lang.types;

import org.jspecify.annotations.NullMarked;
