/**
 * What the Datalog and Coda front ends share. {@link SourceFiles} turns bytes into text, {@link
 * Cursor} scans it, and {@link DiagnosticCollector} gathers the errors. {@link NestingLimit} and
 * {@link ResourceGuard} turn oversized input into diagnostics.
 */
@Internal
@NullMarked
package coda.support.text;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
