/** Turns each equation of a history expression into a control-flow graph. */
@Internal
@NullMarked
package coda.analysis.cfg;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
