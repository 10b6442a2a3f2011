/**
 * How values are held while an app runs. An int is a {@code Long}, a float a finite {@code Double},
 * a tuple an {@code Object[]} and a fact a {@code Fact}; strings and bools are Java's.
 */
@Internal
@NullMarked
package coda.vm.values;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
