/** One class for each subcommand of {@code coda}, and the groups of flags that they share. */
@Internal
@NullMarked
package coda.cli.commands;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
