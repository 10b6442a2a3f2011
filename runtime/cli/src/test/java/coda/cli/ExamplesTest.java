package coda.cli;

import static org.assertj.core.api.Assertions.assertThat;

import coda.host.house.HouseFile;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Runs each example app against the transcript beside it. */
class ExamplesTest {
  @TestFactory
  List<DynamicTest> transcripts() throws IOException {
    return Transcript.testsIn(Checkout.ROOT.resolve("apps"));
  }

  @Test
  void theHouseOfTheRecipesEndsWithTheRulesThatImportPrints() throws IOException {
    String house = Files.readString(Checkout.ROOT.resolve("apps/recipes/house.dl"));
    assertThat(house).endsWith(HouseFile.rules().text());
  }
}
