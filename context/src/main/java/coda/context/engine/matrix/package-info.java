/**
 * Sparse Boolean matrices, and the least fixpoint of equations between their products. Nothing here
 * knows of rules or constants. Start reading at {@link MatrixFixpoint}.
 *
 * <p>A matrix is a graph on the vertices from 0 up, and a <em>row</em> is a set of them. It is an
 * {@code int[]} in the smaller of two forms: a list of its members, or one bit for each vertex. Its
 * length tells which, since a list is always shorter than the bits. So a row takes at most four
 * bytes for each member, however many vertices there are.
 */
@Internal
@NullMarked
package coda.context.engine.matrix;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
