/**
 * Turns what a checker found into a report for the app's author: the steps, the reasons, the help,
 * and a script that replays it.
 */
@Internal
@NullMarked
package coda.analysis.counterexample;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
