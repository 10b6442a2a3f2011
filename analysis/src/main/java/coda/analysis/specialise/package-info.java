/**
 * Builds a model that follows values, by online partial evaluation of an app's core for one host.
 * Start at {@link coda.analysis.specialise.Specialiser}.
 *
 * <pre>
 * for room(?r) do regulate r done
 * </pre>
 *
 * <p>On a host with two rooms this becomes a call of {@code regulate} for the hall, and then a call
 * of another copy for the study. Values exist only while the evaluator runs. What it leaves behind
 * is a Boolean program of the tests and updates of the context.
 */
@Internal
@NullMarked
package coda.analysis.specialise;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
