package coda.apps;

import coda.cli.Transcript;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Runs each example app against the transcript beside it. */
class AppsTest {
  @TestFactory
  List<DynamicTest> transcripts() throws IOException {
    return Transcript.testsIn(Path.of("."));
  }
}
