/**
 * Lines go in, typed or from a script. They drive a simulation, and what it says goes to a
 * listener.
 */
@NullMarked
package coda.cli.console;

import org.jspecify.annotations.NullMarked;
