package coda.system;

import static org.assertj.core.api.Assertions.assertThat;

import coda.cli.Transcript;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the packaged command as a user does: through the launcher, as a process. */
class LauncherTest {

  @TempDir Path elsewhere;

  private Transcript.Result launch(String... arguments) throws Exception {
    Path link = elsewhere.resolve("a link");
    Files.createSymbolicLink(link, Commands.ROOT.resolve("coda"));
    return Commands.run(
        elsewhere, Stream.concat(Stream.of(link.toString()), Stream.of(arguments)).toArray());
  }

  @Test
  void theMuseumGuideRunsFromAnyDirectory() throws Exception {
    Path museum = Commands.ROOT.resolve("apps/museum");
    Transcript.Result result =
        launch(
            "run",
            museum.resolve("guide.coda").toString(),
            "--host",
            museum.resolve("phone.dl").toString());
    assertThat(result.out())
        .isNotEmpty()
        .isEqualTo(Transcript.run("run guide.coda --host phone.dl", museum).out());
    assertThat(result.exit()).isZero();
  }

  @Test
  void outputIsUtf8InAnyLocaleAndTheExitCodeIsPassedOn() throws Exception {
    Files.writeString(elsewhere.resolve("a.coda"), "let main () = println \"é\"; 1 / 0");
    Transcript.Result result = launch("run", "a.coda");
    assertThat(result.out()).isEqualTo("é\n");
    assertThat(result.err()).contains("division by zero");
    assertThat(result.exit()).isEqualTo(4);
  }

  @Test
  void theLayoutLibraryIsOnThePackagedClassPath() throws Exception {
    Files.writeString(elsewhere.resolve("a.coda"), "let main () = tell lit");
    assertThat(launch("graph", "a.coda").out()).startsWith("<svg").contains("tell lit");
  }

  /** Without this, Java 24 and later warn of each library that loads native code. */
  @Test
  void theJarAllowsNativeAccess() throws Exception {
    try (JarFile jar = new JarFile(Commands.ROOT.resolve("runtime/cli/target/coda.jar").toFile())) {
      assertThat(jar.getManifest().getMainAttributes().getValue("Enable-Native-Access"))
          .isEqualTo("ALL-UNNAMED");
    }
  }
}
