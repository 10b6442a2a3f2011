package coda.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Pins the verdicts on programs that were written as a user would, with no thought for the
 * verifier. Each {@code name.coda} is safe on {@code name.dl}, and {@code name_slip.coda} is not.
 * Do not rewrite a program to get it accepted: a false rejection stays in the list until the
 * verifier improves.
 */
class NaturalProgramsTest {
  private static final Path PROGRAMS = Path.of("src/test/cases/natural");

  @Test
  void verdicts() throws IOException {
    try (Stream<Path> files = Files.list(PROGRAMS)) {
      String verdicts =
          files
              .map(file -> file.getFileName().toString())
              .filter(name -> name.endsWith(".coda"))
              .sorted()
              .map(NaturalProgramsTest::verdict)
              .collect(joining("\n", "", "\n"));

      assertThat(verdicts.lines().filter(line -> line.contains("_slip.coda")))
          .isNotEmpty()
          .allMatch(line -> line.startsWith("rejected"));
      Transcript.pin(PROGRAMS.resolve("verdicts.txt"), verdicts);
    }
  }

  private static String verdict(String program) {
    String host = program.replaceFirst("(_slip)?\\.coda", ".dl");
    Transcript.Result result = Transcript.run("verify " + program + " --host " + host + " --timeout 10", PROGRAMS);
    return result.out().lines().findFirst().orElse(result.err());
  }
}
