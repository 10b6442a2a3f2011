/** Files that other programs write go in: IRIS programs, CSV, TSV and JSON. Clauses come out. */
@NullMarked
package coda.context.formats;

import org.jspecify.annotations.NullMarked;
