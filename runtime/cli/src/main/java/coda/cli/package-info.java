/**
 * The {@code coda} command. Results go to standard output, and diagnostics to standard error.
 *
 * <p>{@link coda.cli.Main} picks a class of {@code commands}, which writes through {@code report}.
 * {@code console} has the console's language, and {@code remote} is the client of a running host.
 */
@Internal
@NullMarked
package coda.cli;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
