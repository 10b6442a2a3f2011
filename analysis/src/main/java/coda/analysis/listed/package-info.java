/**
 * The explicit engine. A model goes in; it lists the contexts that can be reached, and findings
 * come out.
 */
@Internal
@NullMarked
package coda.analysis.listed;

import coda.context.support.Internal;
import org.jspecify.annotations.NullMarked;
