package coda.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GrammarTest {
  private final TextMate textMate = new TextMate();

  GrammarTest() throws IOException {}

  @ParameterizedTest
  @ValueSource(strings = {"sample.coda", "sample.dl"})
  void eachTokenHasItsScope(String name) throws IOException {
    Path sample = Path.of("src/test/grammar", name);
    String scopes =
        textMate.tokens(sample).stream()
            .filter(token -> !token.scope().isEmpty())
            .map(token -> token.scope() + "\t" + token.text().strip() + "\n")
            .collect(joining());

    Transcript.pin(sample.resolveSibling(name + ".scopes"), scopes);
    assertThat(
            Transcript.run((name.endsWith(".dl") ? "query " : "check ") + name, sample.getParent())
                .err())
        .isEmpty();
  }

  @Test
  void eachReservedWordIsMarked(@TempDir Path directory) throws IOException {
    String manual = Files.readString(Checkout.ROOT.resolve("docs/language.md"));
    String[] words =
        manual.split("These words are reserved:\\s+```text\\s+")[1].split("```")[0].split("\\s+");

    assertThat(words).contains("adapt", "without");
    for (String word : words) {
      assertThat(
              textMate
                  .tokens(Files.writeString(directory.resolve("a.coda"), word + " ,"))
                  .get(0)
                  .scope())
          .as(word)
          .matches("(keyword|storage|constant)\\..*");
    }
  }

  @Test
  void nothingInTheExamplesIsMarkedAsWrong() throws IOException {
    try (Stream<Path> files = Files.walk(Checkout.ROOT.resolve("apps"), 2)) {
      List<Path> sources = files.filter(file -> file.toString().matches(".*\\.(coda|dl)")).toList();

      assertThat(sources).isNotEmpty();
      for (Path source : sources) {
        assertThat(textMate.tokens(source)).noneMatch(token -> token.scope().startsWith("invalid"));
      }
    }
  }
}
