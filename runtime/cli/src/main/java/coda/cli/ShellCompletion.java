package coda.cli;

import coda.cli.report.OutputChannel;
import coda.cli.report.Workspace;
import java.io.FileDescriptor;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Pattern;
import picocli.AutoComplete;

/** Prints the completion script for bash and zsh. The build runs it. */
final class ShellCompletion {
  /** picocli lists the constants of an enum as Java spells them. */
  private static final Pattern CHOICES = Pattern.compile("(?<=_option_args=\\()[^)]*");

  private ShellCompletion() {}

  public static void main(String[] args) {
    OutputChannel out = Main.open(FileDescriptor.out, false);
    String script =
        AutoComplete.bash(
            "coda",
            Main.withCommands(Main.COMMANDS, new Workspace(Path.of(""), System.in, out, out)));
    // Files are taken as strings, to keep their spelling, so picocli does not know to complete
    // them. The shell does.
    String withFiles = script.replaceAll("(?m)^.*compopt \\+o default\n", "");
    out.print(
        CHOICES.matcher(withFiles).replaceAll(choices -> choices.group().toLowerCase(Locale.ROOT)));
    out.flush();
  }
}
