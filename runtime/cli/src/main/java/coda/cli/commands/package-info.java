/**
 * One picocli class for each subcommand of {@code coda}, and the groups of flags that they share.
 *
 * <p>A new subcommand extends {@code Subcommand}, which turns exceptions into messages and exit
 * codes, and is listed in {@code coda.cli.Main}.
 */
@Internal
@NullMarked
package coda.cli.commands;

import coda.support.Internal;
import org.jspecify.annotations.NullMarked;
