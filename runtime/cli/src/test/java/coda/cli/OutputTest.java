package coda.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import coda.cli.Transcript.Result;
import coda.cli.report.OutputChannel;
import coda.cli.report.Workspace;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;

/** What goes to which stream, and that users' text stays text in each format. */
class OutputTest {
  @TempDir Path directory;

  private Result run(String arguments, String app) throws IOException {
    Files.writeString(directory.resolve("a.coda"), app);
    return Transcript.run(arguments, directory);
  }

  private Document svg(String app) throws Exception {
    assertThat(run("graph a.coda -o a.svg", app)).isEqualTo(new Result(0, "", ""));
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(directory.resolve("a.svg").toFile());
  }

  @Test
  void aRejectionIsTheResultOfVerifyButNotOfRun() throws IOException {
    String app = "context { system lit. } let main () = println \"ran\"; adapt { lit -> () }";
    Result verified = run("verify a.coda", app);
    assertThat(verified.out()).startsWith("rejected: ");
    assertThat(run("run a.coda", app))
        .isEqualTo(new Result(1, "", verified.out().replaceFirst("  confirmed: .*\n", "")));
  }

  @Test
  void markupInAFactIsTextInSvg() throws Exception {
    Document picture = svg("let main () = tell say(\"</text><script>&\\u0007\")");
    assertThat(picture.getElementsByTagName("script").getLength()).isZero();
    assertThat(picture.getDocumentElement().getTextContent())
        .contains("tell say(\"</text><script>&\\u0007\")");
  }

  @Test
  void aLargeGraphIsDrawnWhole() throws Exception {
    String flags =
        IntStream.range(0, 9)
            .mapToObj(i -> "if Random.bool () then tell f(" + i + ");")
            .collect(joining());
    Document picture = svg("let main () = " + flags + "()");
    assertThat(picture.getElementsByTagName("polyline").getLength()).isEqualTo(511);
    assertThat(picture.getElementsByTagName("rect").getLength()).isEqualTo(1 + 512);
  }

  @Test
  void aTerminalGetsColourButNoControlCodesFromAnApp() throws IOException {
    Files.writeString(
        directory.resolve("a.coda"), "let main () = println \"\\u001b[2Ja\\tb\"; 1 / 0");
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    Main.run(
        List.of("run", "a.coda"),
        new Workspace(
            directory,
            InputStream.nullInputStream(),
            new OutputChannel(out, true),
            new OutputChannel(err, true)));
    assertThat(out).hasToString("\\u001b[2Ja\tb\n");
    assertThat(err.toString())
        .contains(System.getenv("NO_COLOR") == null ? "\033[1;31merror\033[0m" : ": error: ");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "query h.dl --goal say(X) --format json",
        "query h.dl --goal say(X) --format json --why",
        "query h.dl --goal say(X) --format csv",
        "verify a.coda --format json",
        "graph a.coda --format json",
        "run a.coda --emitted -"
      })
  void dataOnATerminalHasNoControlCodes(String command) throws IOException {
    String text = "\"a\\u009b\\u202eb\"";
    Files.writeString(directory.resolve("h.dl"), "say(" + text + ").");
    Files.writeString(
        directory.resolve("a.coda"),
        """
        context { system lit(string). }
        event Said = {text : string}
        let main () = tell say(TEXT); emit Said {text = TEXT}; FAIL
        """
            .replace("FAIL", command.startsWith("verify") ? "adapt { lit(TEXT) -> () }" : "()")
            .replace("TEXT", text));
    StringWriter out = new StringWriter();
    Main.run(
        List.of(command.split(" ")),
        new Workspace(
            directory,
            InputStream.nullInputStream(),
            new OutputChannel(out, true),
            new OutputChannel(out, true)));
    assertThat(out.toString()).contains("\\u009b", "\\u202e").doesNotContain("\u009b", "\u202e");
  }
}
