/**
 * Provenance: why a goal holds, or why it does not. Start reading at {@link Explainer}.
 *
 * <p>{@link Prover} answers "why" with a {@link Proof}, and {@link Refuter} answers "why not" with
 * a {@link Refutation}. Both work backwards from the goal by asking the database, so evaluation
 * records nothing for them. {@link Explainer} lays out either as a tree, and {@link
 * ExplanationSummary} as one line.
 *
 * <p>A new kind of literal needs a proof in {@link Prover}, a {@link Refutation.Cause} in {@link
 * Refuter}, and wording in both layouts.
 */
@Internal
@NullMarked
package coda.context.explain;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
