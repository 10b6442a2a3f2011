/**
 * Boolean programs: what the checkers explore. One has Boolean variables for the facts that can
 * change, and procedures whose edges test and assign them. It knows nothing of Datalog or of Coda's
 * code.
 */
@Internal
@NullMarked
package coda.analysis.program;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
