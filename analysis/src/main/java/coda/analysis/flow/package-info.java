/** A history expression in, a control-flow graph out: the form that the worklist runs over. */
@Internal
@NullMarked
package coda.analysis.flow;

import coda.context.support.Internal;
import org.jspecify.annotations.NullMarked;
