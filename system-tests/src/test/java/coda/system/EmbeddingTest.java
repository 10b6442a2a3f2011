package coda.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Builds the kiosk as a project of its own, against the artifacts as they are installed. */
class EmbeddingTest {
  private static final Path KIOSK = Commands.ROOT.resolve("apps/kiosk");
  private static final String SOURCE = "src/main/java/Kiosk.java";

  @TempDir Path outside;

  @Test
  void aSeparateProjectRunsAnAppWithoutTheLibrariesOfTheCommand() throws Exception {
    Path project = outside.resolve("kiosk");
    for (String file : List.of("pom.xml", SOURCE)) {
      Files.createDirectories(project.resolve(file).getParent());
      Files.copy(KIOSK.resolve(file), project.resolve(file));
    }

    Commands.output(
        project,
        "env",
        "MAVEN_OPTS=-XX:+UseSerialGC -XX:TieredStopAtLevel=1",
        Path.of(System.getProperty("maven.home"), "bin", "mvn"),
        "-B",
        "-Dmaven.repo.local=" + repository(),
        "compile",
        "dependency:copy-dependencies");

    assertThat(project.resolve("target/dependency").toFile().list())
        .anyMatch(jar -> jar.startsWith("vm-"))
        .noneMatch(jar -> jar.matches("(vertx|netty|picocli|jline|sqlite|host|cli)\\b.*"));
    assertThat(
            Commands.output(
                project,
                Commands.JAVA,
                "-cp",
                "target/classes" + File.pathSeparator + "target/dependency/*",
                "Kiosk"))
        .isEqualTo("SUSPENDED\nHELLO\n[[bell], [screen]]\n");
  }

  @Test
  void theManualShowsThatProject() throws IOException {
    assertThat(Files.readString(Commands.ROOT.resolve("docs/embedding.md")))
        .contains(Files.readString(KIOSK.resolve(SOURCE)));
  }

  /**
   * Returns the user's repository with this build's artifacts in it, and installs nothing there.
   */
  private Path repository() throws IOException {
    Path repository = Files.createDirectory(outside.resolve("repository"));
    Files.createSymbolicLink(
        repository.resolve("dev"), Path.of("target/installed/dev").toAbsolutePath());
    try (Stream<Path> groups = Files.list(Path.of(System.getProperty("maven.repository")))) {
      for (Path group : groups.filter(each -> !each.endsWith("dev")).toList()) {
        Files.createSymbolicLink(repository.resolve(group.getFileName()), group);
      }
    }
    return repository;
  }
}
