/**
 * Utilities that depend on no other part of Coda: graph algorithms, an undo log, cancellation, a
 * deep stack, and the wording of messages.
 */
@Internal
@NullMarked
package coda.support;

import org.jspecify.annotations.NullMarked;
