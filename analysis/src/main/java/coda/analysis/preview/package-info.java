/**
 * A history expression and the facts as they are now go in. The case that each dispatch would take
 * comes out.
 */
@Internal
@NullMarked
package coda.analysis.preview;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
