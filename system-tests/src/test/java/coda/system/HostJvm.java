package coda.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * The command that starts the packaged jar for a test. The tests start dozens of hosts, and loading
 * classes is most of the work of each, so they share an archive of the classes that a host loads.
 */
final class HostJvm {
  private static final Path JAR = Commands.ROOT.resolve("runtime/cli/target/coda.jar");
  private static Path archive;

  private HostJvm() {}

  /** Takes the directory for the JVM's temporary files. */
  static List<String> command(Path directory) throws IOException {
    return command(directory, "-XX:SharedArchiveFile=" + archive());
  }

  private static List<String> command(Path directory, String archiveFlag) {
    return List.of(
        Commands.JAVA,
        "-Xmx512m",
        "-Xms64m",
        "-XX:+UseSerialGC",
        "-XX:TieredStopAtLevel=1",
        archiveFlag,
        "-Xlog:disable",
        "-Djava.io.tmpdir=" + directory,
        "-jar",
        JAR.toString());
  }

  /** On the first call, gives a host some ordinary work, and has its JVM write the archive. */
  private static synchronized Path archive() throws IOException {
    if (archive == null) {
      Path target = Files.createDirectories(Path.of("target").toAbsolutePath());
      Path directory = Files.createTempDirectory(target, "classes");
      Path file = directory.resolve("host.jsa");
      List<String> command = command(directory, "-XX:ArchiveClassesAtExit=" + file);
      try (RunningHost host = RunningHost.startedBy(command, directory)) {
        host.deploy("lamp", "let main () = tell lit; adapt { lit -> println \"on\" }");
        host.tell("dark");
        host.rows("lamp", "lit");
        host.logOf("lamp");
        assertThat(host.stop()).as(host::log).isZero();
      }
      archive = file;
    }
    return archive;
  }
}
