/** Clauses in, diagnostics out: safety and stratification, which evaluation relies on. */
@Internal
@NullMarked
package coda.context.check;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
