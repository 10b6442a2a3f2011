package coda.system;

import static org.assertj.core.api.Assertions.assertThat;

import coda.cli.Transcript;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Runs programs as processes, to their end. */
final class Commands {
  static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  static final String JAVA = Path.of(System.getProperty("java.home"), "bin", "java").toString();

  private Commands() {}

  /** Uses the barest locale, as a service or a container would. */
  static Transcript.Result run(Path directory, Object... words) throws Exception {
    ProcessBuilder builder = new ProcessBuilder(Stream.of(words).map(Object::toString).toList());
    builder.environment().put("LC_ALL", "C");
    Path err = Files.createTempFile("coda", ".err");
    try {
      Process process = builder.directory(directory.toFile()).redirectError(err.toFile()).start();
      process.getOutputStream().close();
      String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      return new Transcript.Result(process.waitFor(), out, Files.readString(err));
    } finally {
      Files.delete(err);
    }
  }

  /** Returns what a program prints, which must succeed. */
  static String output(Path directory, Object... words) throws Exception {
    Transcript.Result result = run(directory, words);
    assertThat(result.exit()).as(result.out() + result.err()).isZero();
    return result.out();
  }
}
