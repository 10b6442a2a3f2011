/**
 * Collects the evolution graph and the table of labels, as in section 7 of "A Two-Component
 * Language for Adaptation: Design, Semantics and Program Analysis", by listening to the explicit
 * checker.
 */
@Internal
@NullMarked
package coda.analysis.evolution;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
