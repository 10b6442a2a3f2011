/**
 * A history expression and a host go in. A program over Boolean variables comes out, for either
 * engine to explore.
 */
@NullMarked
package coda.analysis.model;

import org.jspecify.annotations.NullMarked;
