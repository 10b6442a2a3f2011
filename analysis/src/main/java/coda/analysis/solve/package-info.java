/** A flow graph and a first context in; the contexts that reach each point, and failures, out. */
@NullMarked
package coda.analysis.solve;

import org.jspecify.annotations.NullMarked;
