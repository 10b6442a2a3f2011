/** A history expression in, a control-flow graph out: the form that the worklist runs over. */
@Internal
@NullMarked
package coda.analysis.cfg;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
