/**
 * Grounding: evaluates the Datalog rules once for all contexts. Each derived fact gets a formula
 * that says in which contexts it holds, as in "Provenance Semirings".
 */
@Internal
@NullMarked
package coda.analysis.ground;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
