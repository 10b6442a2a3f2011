package coda.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the examples of the README and the manual, each page in a directory of its own. A block with
 * a file name after its language is saved as that file, and a {@code console} block is a
 * transcript. A {@code session} block, with an app and a host after it, is typed at a terminal.
 */
class ManualTest {

  private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w+) ?([^\n]*)\n(.*?)^```$");
  private static final Pattern LINK = Pattern.compile("\\]\\(([^)#:]+)(#[^)]*)?\\)");

  @TempDir Path scratch;

  @TestFactory
  List<DynamicTest> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Checkout.ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of(Checkout.ROOT.resolve("README.md")),
              docs.filter(page -> page.toString().endsWith(".md")))
          .map(page -> DynamicTest.dynamicTest(page.getFileName().toString(), () -> check(page)))
          .toList();
    }
  }

  private void check(Path page) throws Exception {
    Path directory = Files.createDirectory(scratch.resolve(page.getFileName()));
    Files.createSymbolicLink(directory.resolve("apps"), Checkout.ROOT.resolve("apps"));
    String text = Files.readString(page);
    StringBuilder actual = new StringBuilder();
    Matcher block = BLOCK.matcher(text);
    while (block.find()) {
      String body = run(block.group(1), block.group(2), block.group(3), directory);
      block.appendReplacement(
          actual,
          Matcher.quoteReplacement(text.substring(block.start(), block.start(3)) + body + "```"));
    }
    block.appendTail(actual);
    Transcript.pin(page, actual.toString());
    LINK.matcher(text)
        .results()
        .forEach(link -> assertThat(page.resolveSibling(link.group(1))).exists());
  }

  /** Runs a block, and returns what it should say. */
  private static String run(String language, String name, String body, Path directory)
      throws Exception {
    if (language.equals("console")) {
      return Transcript.replay(body, directory);
    }
    if (language.equals("session")) {
      return converse(name.split(" "), body, directory);
    }
    String file = name.isEmpty() ? "example." + language : name;
    Files.writeString(directory.resolve(file), body);
    if (language.equals("java")) {
      JavaExample.check(directory.resolve(file), directory);
    } else if (name.isEmpty() && (language.equals("coda") || language.equals("prolog"))) {
      Transcript.Result result =
          Transcript.run(
              language.equals("coda") ? "check " + file : "query --goal true " + file, directory);
      assertThat(result.err()).as(body).isEmpty();
    }
    return body;
  }

  private static String converse(String[] files, String body, Path directory) throws Exception {
    String prompt = "(?m)^coda[^>\\n]*> ";
    try (Keyboard user = new Keyboard(directory, files[0], files[1])) {
      StringBuilder screen = new StringBuilder(user.await(prompt));
      for (String line : body.lines().filter(line -> line.matches(prompt + ".*")).toList()) {
        user.type(line.replaceFirst(prompt, "") + "\r");
        screen.append(user.await("\\n")).append(user.await(prompt));
      }
      return screen.substring(0, screen.lastIndexOf("\n") + 1);
    }
  }
}
