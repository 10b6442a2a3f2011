/** A goal and a database in, reasons out: a proof if it holds, and what is missing if not. */
@Internal
@NullMarked
package coda.context.explain;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
