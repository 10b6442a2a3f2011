/**
 * Boolean formulas over numbered variables, their evaluation, and the effort that a verification
 * may take.
 */
@NullMarked
package coda.analysis.logic;

import org.jspecify.annotations.NullMarked;
