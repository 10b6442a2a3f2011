/**
 * The console: commands, typed or from a script, that drive a simulation or a running host.
 *
 * <pre>
 * line -> CommandParser -> Command -> SimulatedSession or LiveSession -> SessionListener
 * </pre>
 *
 * <p>Start at {@link coda.cli.console.ConsoleSession}. A new command is a constant of {@code Verb},
 * a record of {@code Command}, a case of {@code CommandParser} and a method of each back end; the
 * compiler asks for each in turn.
 *
 * <p>{@link coda.cli.console.RandomWalk} and {@link coda.cli.console.TraceReplayer} run generated
 * scripts, to find run-time errors and to confirm the verifier's counterexamples.
 */
@Internal
@NullMarked
package coda.cli.console;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
