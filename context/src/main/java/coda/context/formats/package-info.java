/** Files that other programs write go in: IRIS programs, CSV, TSV and JSON. Clauses come out. */
@Internal
@NullMarked
package coda.context.formats;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
