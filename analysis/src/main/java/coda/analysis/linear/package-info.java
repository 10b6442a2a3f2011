/**
 * Linear arithmetic, by predicate abstraction.
 *
 * <p>A number that has one value in each state of the host, such as a reading, is an {@link
 * coda.analysis.linear.Unknown}. {@link coda.analysis.linear.LinearTheory} turns each comparison of
 * unknowns into Boolean variables. {@link coda.analysis.linear.TheoryLemmas} rules out the
 * combinations of those that no numbers satisfy, and {@link coda.analysis.linear.Witness} finds
 * numbers for the others.
 */
@Internal
@NullMarked
package coda.analysis.linear;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
