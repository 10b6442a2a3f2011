/**
 * Arguments in; results on standard output, diagnostics on standard error, and an exit code out.
 */
@Internal
@NullMarked
package coda.cli;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
