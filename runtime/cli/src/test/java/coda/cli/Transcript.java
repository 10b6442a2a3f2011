package coda.cli;

import static org.assertj.core.api.Assertions.assertThat;

import coda.cli.report.OutputChannel;
import coda.cli.report.Workspace;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/**
 * Commands and what they print: a line {@code $ coda …}, both streams merged, and {@code [exit N]}
 * unless N is 0. With {@code -Dcoda.update=true}, a transcript's file is rewritten to what happens.
 */
public final class Transcript {
  private static final boolean UPDATE = Boolean.getBoolean("coda.update");

  private static final Pattern WORD = Pattern.compile("'([^']*)'|\"([^\"]*)\"|(\\S+)");

  /** What one command did. */
  public record Result(int exit, String out, String err) {}

  private Transcript() {}

  /** Returns a test for each {@code .expected} file beneath a directory. */
  public static List<DynamicTest> testsIn(Path root) throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      List<DynamicTest> tests =
          files
              .filter(file -> file.toString().endsWith(".expected"))
              .sorted()
              .map(
                  file ->
                      DynamicTest.dynamicTest(root.relativize(file).toString(), () -> check(file)))
              .toList();
      assertThat(tests).isNotEmpty();
      return tests;
    }
  }

  private static void check(Path file) throws IOException {
    pin(file, replay(Files.readString(file), file.getParent()));
  }

  /** Checks that a file holds a text, or updates it. */
  public static void pin(Path file, String actual) throws IOException {
    if (UPDATE) {
      Files.writeString(file, actual);
    } else {
      assertThat(actual).as(file.toString()).isEqualTo(Files.readString(file));
    }
  }

  /** Runs the commands of a transcript, and returns the transcript of that. */
  public static String replay(String transcript, Path directory) {
    List<String> commands =
        transcript.lines().filter(line -> line.matches("\\$ (\\./)?coda\\b.*")).toList();
    assertThat(commands).as("the commands of a transcript").isNotEmpty();
    StringJoiner replayed = new StringJoiner("\n");
    for (String command : commands) {
      StringWriter both = new StringWriter();
      int exit =
          run(
              command.replaceFirst("\\$ \\S+", ""),
              directory,
              InputStream.nullInputStream(),
              both,
              both);
      String printed = both.toString();
      String ending = printed.isEmpty() || printed.endsWith("\n") ? "" : "\n";
      replayed.add(command + "\n" + printed + ending + (exit == 0 ? "" : "[exit " + exit + "]\n"));
    }
    return replayed.toString();
  }

  /** Runs one command, and keeps its streams apart. */
  public static Result run(String arguments, Path directory) {
    return run(arguments, directory, InputStream.nullInputStream());
  }

  static Result run(String arguments, Path directory, InputStream in) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    return new Result(run(arguments, directory, in, out, err), out.toString(), err.toString());
  }

  private static int run(String arguments, Path directory, InputStream in, Writer out, Writer err) {
    List<String> words =
        WORD.matcher(arguments)
            .results()
            .map(
                word ->
                    word.group(3) != null
                        ? word.group()
                        : word.group().substring(1, word.group().length() - 1))
            .toList();
    return Main.run(
        words,
        new Workspace(directory, in, new OutputChannel(out, false), new OutputChannel(err, false)));
  }
}
