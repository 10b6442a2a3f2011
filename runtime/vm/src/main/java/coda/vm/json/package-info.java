/**
 * In: JSON text; verdicts, diagnostics and answers. Out: values with their places; the JSON that
 * the command line and the host give for them.
 */
@Internal
@NullMarked
package coda.vm.json;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
