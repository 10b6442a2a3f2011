/** A history expression in, a control-flow graph out: the form that the worklist runs over. */
@NullMarked
package coda.analysis.flow;

import org.jspecify.annotations.NullMarked;
