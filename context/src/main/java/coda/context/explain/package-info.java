/** A goal and a database in, reasons out: a proof if it holds, and what is missing if not. */
@NullMarked
package coda.context.explain;

import org.jspecify.annotations.NullMarked;
