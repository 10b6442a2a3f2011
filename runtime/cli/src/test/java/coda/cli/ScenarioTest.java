package coda.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import coda.cli.console.SessionListener;
import coda.cli.console.SimulatedSession;
import coda.context.Source;
import coda.vm.Host;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;

/** The console from a pipe, and the files that it and {@code test} write. */
class ScenarioTest {
  @TempDir Path directory;

  @BeforeEach
  void copyFiles() throws IOException {
    for (String file : List.of("app.coda", "phone.dl")) {
      Files.copy(Path.of("src/test/cases/console", file), directory.resolve(file));
    }
  }

  private Transcript.Result pipe(String arguments, String commands, Charset charset) {
    return Transcript.run(
        arguments, directory, new ByteArrayInputStream(commands.getBytes(charset)));
  }

  @Test
  void aPipeMayBeInAnyEncodingAndNeedsNoApp() {
    for (Charset charset : List.of(UTF_8, StandardCharsets.UTF_16)) {
      Transcript.Result result =
          pipe("console --host phone.dl", "tell device(\"café\")\r\n?- device(D)\r\n", charset);
      assertThat(result).isEqualTo(new Transcript.Result(0, "café\npen\n", ""));
    }
  }

  @Test
  void aRejectionAboutRestsCanBeWalkedInTheConsole() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("src/test/cases/together"))) {
      for (Path file : files.toList()) {
        Files.copy(file, directory.resolve(file.getFileName()));
      }
    }
    Map.of(
            "night.coda motion.coda --together", "deploy night.coda",
            "heat.coda cool.coda --together", "deploy heat.coda",
            "deaf.coda", "pretend away, late",
            "down.coda", "restart with not phone",
            "again.coda --strict", "restart with not phone",
            "instant.coda", "advance 5m with late")
        .forEach(
            (apps, command) -> {
              assertThat(
                      pipe(
                              "verify " + apps + " --host hall.dl --scenario trace.scenario",
                              "",
                              UTF_8)
                          .exit())
                  .as(apps)
                  .isEqualTo(1);
              assertThat(directory.resolve("trace.scenario"))
                  .content()
                  .startsWith("% confirmed")
                  .contains("\n" + command + "\n");
              assertThat(pipe("console --no-verify --script trace.scenario", "", UTF_8).exit())
                  .as(apps)
                  .isEqualTo(4);
            });
  }

  @Test
  void aSavedSessionRunsFromItsOwnDirectory() throws IOException {
    Files.createDirectory(directory.resolve("my tests"));
    Transcript.Result typed =
        pipe(
            "console app.coda --host phone.dl",
            "tell battery(1)\nundo\nwrong\nadvance 1m\nexpect output \"calm\"\nsave my tests/a.scenario\n",
            UTF_8);
    assertThat(directory.resolve("my tests/a.scenario"))
        .hasContent("host ../phone.dl\nload ../app.coda\nadvance 1m\nexpect output \"calm\"\n");
    assertThat(Transcript.run("console --script 'my tests/a.scenario'", directory))
        .isEqualTo(new Transcript.Result(0, typed.out(), ""));
  }

  @Test
  void reloadKeepsTheOldAppIfTheNewOneIsRejected() throws IOException {
    List<String> heard = new ArrayList<>();
    SimulatedSession session =
        new SimulatedSession(
            new SimulatedSession.Setup(directory, files -> Host.builder(), true),
            new SessionListener() {
              @Override
              public void printed(String text) {
                heard.add(text);
              }
            });
    for (String version :
        List.of(
            "every 1s -> print \"one\"",
            "every 1s -> adapt { | 1 > 2 -> () }",
            "every 1s -> print \"three\"")) {
      Files.writeString(directory.resolve("a.coda"), version);
      session.runScript(
          new Source("s", (heard.isEmpty() ? "load a.coda" : "reload") + "\nadvance 1s"));
    }
    assertThat(heard).containsExactly("one", "one", "three");
  }

  @Test
  void theJUnitReportKeepsTextAsText() throws Exception {
    Files.writeString(directory.resolve("a<&>.scenario"), "expect output \"]]><\\u0001\"");
    Files.writeString(directory.resolve("b.scenario"), "tell");
    Files.writeString(directory.resolve("c.scenario"), "expect 1 < 2");
    assertThat(Transcript.run("test . --junit out.xml", directory).exit()).isEqualTo(2);
    Element suite =
        javax.xml.parsers.DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(directory.resolve("out.xml").toFile())
            .getDocumentElement();
    assertThat(Stream.of("tests", "failures", "errors").map(suite::getAttribute))
        .containsExactly("3", "1", "1");
    assertThat(suite.getElementsByTagName("failure").item(0).getTextContent())
        .contains("a<&>.scenario:1:1", "]]><");
  }

  @Test
  void aReplayThatDoesNotFailOrDoesNotEndIsOnlyPossible() throws IOException {
    Files.writeString(
        directory.resolve("a.coda"),
        "let rec wait n = if n < 0 then adapt { | 1 > 2 -> () } else wait (n + 1)\nlet main () = println \"unseen\"; wait 0");
    Transcript.Result result = Transcript.run("verify a.coda --format json", directory);
    assertThat(result.out()).contains("\"status\":\"possible\"").doesNotContain("unseen");
  }

  @Test
  void aReplayFindsASeedThatTakesTheFailingBranch() throws IOException {
    Files.writeString(
        directory.resolve("a.coda"),
        "let main () = if Random.int 3 = 0 then adapt { | 1 > 2 -> () }");
    assertThat(Transcript.run("verify a.coda --scenario a.scenario", directory).out())
        .contains("confirmed");
    assertThat(Transcript.run("console --no-verify --script a.scenario", directory).exit())
        .isEqualTo(4);
  }

  @Test
  void theScriptOfARandomWalkMeetsTheSameError() throws IOException {
    Files.writeString(
        directory.resolve("a.coda"),
        "context { system battery(int), airplane. }\non airplane -> tell flown\nevery 5m -> for flown, battery(?b), ?b > 70 do ignore (1 / (b - 71)) done");
    Transcript.Result found =
        Transcript.run("console a.coda --host phone.dl --explore 5000 --seed 3", directory);
    assertThat(found.exit()).isEqualTo(4);
    assertThat(found.out().lines()).hasSizeLessThan(9);
    Files.writeString(directory.resolve("a.scenario"), found.out());
    assertThat(Transcript.run("console --script a.scenario", directory).err())
        .startsWith(found.err());
  }
}
