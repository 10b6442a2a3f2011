/**
 * Checks a large program in small parts, so that rooms which do not touch each other do not
 * multiply. Start at {@link coda.analysis.slice.SlicingChecker}.
 */
@Internal
@NullMarked
package coda.analysis.slice;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
