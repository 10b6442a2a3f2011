package coda.cli.commands;

import coda.context.engine.Database;
import picocli.CommandLine.Option;

/** The flag of each command that evaluates rules. */
final class FactLimitFlag {
  @Option(
      names = "--max-facts",
      paramLabel = "N",
      converter = PositiveConverters.Count.class,
      description = "The limit on derived facts (default: 20000000).")
  long value = Database.DEFAULT_MAX_DERIVED;
}
