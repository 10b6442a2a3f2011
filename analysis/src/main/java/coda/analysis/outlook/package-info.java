/**
 * A history expression and the facts as they are now go in. The case that each dispatch would take
 * comes out.
 */
@NullMarked
package coda.analysis.outlook;

import org.jspecify.annotations.NullMarked;
