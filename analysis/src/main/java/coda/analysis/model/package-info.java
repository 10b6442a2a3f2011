/**
 * A history expression and a host go in. A program over Boolean variables comes out, for either
 * engine to explore.
 */
@Internal
@NullMarked
package coda.analysis.model;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
