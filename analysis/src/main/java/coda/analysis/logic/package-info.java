/**
 * Boolean formulas over numbered variables, their evaluation, and the effort that a verification
 * may take.
 */
@Internal
@NullMarked
package coda.analysis.logic;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
