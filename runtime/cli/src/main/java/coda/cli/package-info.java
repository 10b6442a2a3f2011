/**
 * Arguments in; results on standard output, diagnostics on standard error, and an exit code out.
 */
@NullMarked
package coda.cli;

import org.jspecify.annotations.NullMarked;
