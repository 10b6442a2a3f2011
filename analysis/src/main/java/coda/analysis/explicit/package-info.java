/**
 * The explicit engine. A model goes in; it lists the contexts that can be reached, and findings
 * come out.
 */
@Internal
@NullMarked
package coda.analysis.explicit;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
