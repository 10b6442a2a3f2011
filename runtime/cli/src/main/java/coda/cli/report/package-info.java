/**
 * Where a command's output goes, the forms that it takes, and the exit code that follows from it.
 */
@Internal
@NullMarked
package coda.cli.report;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
