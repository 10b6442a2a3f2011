/** Runs a verification from end to end. Start reading at {@link coda.analysis.verify.Verifier}. */
@Internal
@NullMarked
package coda.analysis.verify;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
