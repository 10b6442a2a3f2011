/**
 * The results of verification: verdicts, failures and evolution graphs. This package is public API.
 *
 * <p>The verifier itself lies beneath it, in the order in which it runs: {@code cfg}, {@code
 * ground} and {@code model} build a Boolean {@code program}; {@code bdd} or {@code explicit}
 * explores it; {@code counterexample} writes up what they find. {@code verify} calls them in turn.
 */
@NullMarked
package coda.analysis;

import org.jspecify.annotations.NullMarked;
