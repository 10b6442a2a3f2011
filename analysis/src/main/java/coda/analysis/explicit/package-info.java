/**
 * The explicit-state checker. It lists the states of a Boolean program one by one, nearest first.
 */
@Internal
@NullMarked
package coda.analysis.explicit;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
