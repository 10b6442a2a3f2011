/**
 * The abstract domain of the specialiser: what is known of a value of the running app. Start at
 * {@link coda.analysis.values.Value}.
 */
@Internal
@NullMarked
package coda.analysis.values;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
