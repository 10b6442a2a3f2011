/** Any bytes go in. A result or a diagnostic must come out, and soon. */
@NullMarked
package coda.fuzz;

import org.jspecify.annotations.NullMarked;
