/** Clauses in, diagnostics out: safety and stratification, which evaluation relies on. */
@NullMarked
package coda.context.check;

import org.jspecify.annotations.NullMarked;
