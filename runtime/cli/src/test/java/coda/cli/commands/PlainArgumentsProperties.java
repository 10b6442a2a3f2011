package coda.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;

import coda.cli.report.OutputChannel;
import coda.cli.report.Workspace;
import java.io.InputStream;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import picocli.CommandLine;

/** picocli is the model: it accepts whatever is taken for plain, and sets the same fields. */
class PlainArgumentsProperties {
  private static final OutputChannel SILENT = new OutputChannel(Writer.nullWriter(), false);
  private static final Workspace WORKSPACE =
      new Workspace(Path.of(""), InputStream.nullInputStream(), SILENT, SILENT);

  private static final List<Function<Workspace, Subcommand>> COMMANDS =
      List.of(
          NewCommand::new,
          CheckCommand::new,
          VerifyCommand::new,
          RunCommand::new,
          GraphCommand::new,
          RequiresCommand::new,
          QueryCommand::new,
          ConsoleCommand::new,
          TestCommand::new,
          BuildCommand::new,
          HostCommand::new,
          DeployCommand::new,
          UndeployCommand::new,
          StopCommand::new,
          StartCommand::new,
          StatusCommand::new,
          LogsCommand::new,
          HistoryCommand::new,
          ProbeCommand::new);

  private static final List<String> WORDS =
      List.of(
          "a.coda",
          "b c",
          "a,b",
          "json",
          "Explicit",
          "true",
          "false",
          "5",
          "-",
          "",
          "--",
          "-5",
          "--help",
          "--host=h",
          "host=h",
          "@file",
          "\"quoted\"",
          "${sys:user.dir}",
          "verify");

  @Property(seed = "1", tries = 300)
  void plainArgumentsMeanWhatTheyDoToPicocli(@ForAll Random random) throws Exception {
    Function<Workspace, Subcommand> command = COMMANDS.get(random.nextInt(COMMANDS.size()));
    List<String> options =
        ArgumentField.allOf(command.apply(WORKSPACE)).stream()
            .flatMap(field -> field.names().stream())
            .toList();
    // Most random lines are not plain, and many tries are quicker than one start of picocli.
    for (int tries = 0; tries < 10; tries++) {
      List<String> arguments = new ArrayList<>();
      for (int i = random.nextInt(1, 6); i > 0; i--) {
        List<String> words = options.isEmpty() || random.nextInt(5) < 3 ? WORDS : options;
        arguments.add(words.get(random.nextInt(words.size())));
      }
      Subcommand plain = command.apply(WORKSPACE);
      if (PlainArguments.bind(plain, arguments)) {
        Subcommand model = command.apply(WORKSPACE);
        new CommandLine(model)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .parseArgs(arguments.toArray(String[]::new));
        assertThat(valuesOf(plain)).as("%s", arguments).isEqualTo(valuesOf(model));
        return;
      }
    }
  }

  @Example
  void theUsualLineIsPlain() {
    assertThat(
            PlainArguments.bind(
                new VerifyCommand(WORKSPACE),
                List.of("a.coda", "--host", "h.dl", "--format", "json", "--strict")))
        .isTrue();
  }

  private static List<Object> valuesOf(Subcommand command) throws IllegalAccessException {
    List<Object> values = new ArrayList<>();
    for (ArgumentField argument : ArgumentField.allOf(command)) {
      values.add(argument.field().get(argument.owner()));
    }
    return values;
  }
}
