package coda.system;

import static org.assertj.core.api.Assertions.assertThat;

import coda.cli.Transcript;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Unpacks the archive outside the checkout, under a path with spaces, and uses it through a link.
 */
class InstallTest {
  @TempDir static Path outside;
  private static Path home;
  private static Path coda;

  @BeforeAll
  static void unpack() throws Exception {
    String name = "coda-" + System.getProperty("coda.version");
    Path programs = Files.createDirectory(outside.resolve("my programs"));
    Commands.output(programs, "tar", "xzf", Commands.ROOT.resolve("target/" + name + ".tar.gz"));
    home = programs.resolve(name);
    Path bin = Files.createDirectory(outside.resolve("bin"));
    coda = Files.createSymbolicLink(bin.resolve("coda"), bin.relativize(home.resolve("bin/coda")));
  }

  /** The launcher's work in the background must be over before its directory goes. */
  @AfterAll
  static void awaitTheClassArchive() throws InterruptedException {
    RunningHost.eventually(
        () ->
            assertThat(home.resolve("cache").toFile().list())
                .singleElement()
                .asString()
                .endsWith(".jsa"));
  }

  @Test
  void theMuseumGuideRunsBeforeAndAfterTheClassesAreArchived() throws Exception {
    Path museum = home.resolve("examples/museum");
    Object[] command = {
      coda, "run", museum.resolve("guide.coda"), "--host", museum.resolve("phone.dl")
    };
    Transcript.Result expected = Transcript.run("run guide.coda --host phone.dl", museum);

    assertThat(expected.out()).isNotEmpty();
    assertThat(Commands.run(outside, command)).isEqualTo(expected);
    awaitTheClassArchive();
    assertThat(Commands.run(outside, command)).isEqualTo(expected);
  }

  @Test
  void aNewAppRunsAndPassesItsScenario() throws Exception {
    assertThat(Commands.output(outside, coda, "new", "lamp"))
        .isEqualTo("lamp/lamp.coda\nlamp/host.dl\nlamp/lamp.scenario\n");

    Path lamp = outside.resolve("lamp");
    assertThat(Commands.output(lamp, coda, "verify", "lamp.coda", "--host", "host.dl"))
        .startsWith("viable");
    assertThat(Commands.output(lamp, coda, "test", "."))
        .contains("1 passed, 0 failed")
        .doesNotContain("not reached");
  }

  @Test
  void aNewAppOverwritesNothing() throws Exception {
    Path precious =
        Files.writeString(
            Files.createDirectory(outside.resolve("old")).resolve("host.dl"), "mine.");

    Transcript.Result result = Commands.run(outside, coda, "new", "old");

    assertThat(result.err()).contains("this exists already");
    assertThat(result.exit()).isEqualTo(2);
    assertThat(precious).hasContent("mine.");
  }

  @Test
  void theShellCompletesCommandsAndFlags() throws Exception {
    assertThat(completions("ver")).containsExactly("verify");
    assertThat(completions("verify --format j")).containsExactly("json");
    assertThat(Files.readString(home.resolve("completion/coda.bash")))
        .as("what turns off the completion of files")
        .doesNotContain("+o default");
    assertThat(completions("fleet deploy --wh")).containsExactly("--where");
  }

  private static List<String> completions(String typed) throws Exception {
    String script =
        """
        . completion/coda.bash
        COMP_LINE="coda $0" COMP_WORDS=(coda $0) COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
        _complete_coda
        printf '%s\\n' "${COMPREPLY[@]}"
        """;
    return Commands.output(home, "bash", "-c", script, typed).lines().toList();
  }

  @Test
  void windowsGetsALauncherWithItsLineEnds() throws Exception {
    assertThat(Files.readString(home.resolve("bin/coda.cmd"))).startsWith("@echo off\r\n");
  }
}
