package coda.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Each test is a file under {@code src/test/cases}, beside the transcript that it should give. */
class LanguageTest {
  @TestFactory
  List<DynamicTest> cases() throws IOException {
    return Transcript.testsIn(Path.of("src/test/cases"));
  }
}
