/**
 * Boolean formulas as hash-consed circuits, their evaluation, and the budget that limits a
 * verification.
 */
@Internal
@NullMarked
package coda.analysis.logic;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
