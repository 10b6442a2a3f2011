/** Static analyses of core that tell the specialiser what it can skip. */
@Internal
@NullMarked
package coda.analysis.relevance;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
