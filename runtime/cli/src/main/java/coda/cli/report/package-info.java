/**
 * The output of commands: streams and colours, the formats of answers and test results, and exit
 * codes. Each command gets its streams from a {@link coda.cli.report.Workspace}, so tests can run
 * it in process.
 */
@Internal
@NullMarked
package coda.cli.report;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
