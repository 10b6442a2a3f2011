/**
 * The symbolic checker. It explores a Boolean program a set of states at a time, with binary
 * decision diagrams (BDDs), in the manner of "Bebop: A Symbolic Model Checker for Boolean
 * Programs".
 */
@Internal
@NullMarked
package coda.analysis.bdd;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
