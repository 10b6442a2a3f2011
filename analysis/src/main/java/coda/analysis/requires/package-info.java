/**
 * Computes what an app requires of any host (its weakest precondition), and the smallest change
 * that makes a given host meet it.
 */
@Internal
@NullMarked
package coda.analysis.requires;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
