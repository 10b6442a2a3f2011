/**
 * Lines go in, typed or from a script. They drive a simulation, and what it says goes to a
 * listener.
 */
@Internal
@NullMarked
package coda.cli.console;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
