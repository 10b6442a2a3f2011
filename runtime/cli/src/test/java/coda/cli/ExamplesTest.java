package coda.cli;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Runs each example app against the transcript beside it. */
class ExamplesTest {
  @TestFactory
  List<DynamicTest> transcripts() throws IOException {
    return Transcript.testsIn(Checkout.ROOT.resolve("apps"));
  }
}
