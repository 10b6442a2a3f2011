package coda.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Verifies programs that were written as a user would, with no thought for the verifier. Each
 * {@code name.coda} is safe on {@code name.dl}, and {@code name_slip.coda} is not. Do not rewrite a
 * program to get it accepted.
 */
class NaturalProgramsTest {
  private static final Path PROGRAMS = Path.of("src/test/cases/natural");

  @TestFactory
  List<DynamicTest> eachIsAcceptedAndItsTwinRejected() throws IOException {
    try (Stream<Path> files = Files.list(PROGRAMS)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(".coda"))
          .sorted()
          .map(name -> DynamicTest.dynamicTest(name, () -> check(name)))
          .toList();
    }
  }

  private static void check(String program) {
    String host = program.replaceFirst("(_slip)?\\.coda", ".dl");
    Transcript.Result result = Transcript.run("verify " + program + " --host " + host, PROGRAMS);
    assertThat(result.out() + result.err())
        .startsWith(program.endsWith("_slip.coda") ? "rejected" : "viable");
  }
}
