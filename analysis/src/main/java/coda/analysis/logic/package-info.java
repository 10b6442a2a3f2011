/**
 * Boolean formulas over numbered variables, their evaluation, and the effort that a verification
 * may take.
 */
@Internal
@NullMarked
package coda.analysis.logic;

import coda.context.support.Internal;
import org.jspecify.annotations.NullMarked;
