package coda.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * The promise of compatibility: the Java API only grows, and apps that were released go on working.
 *
 * <p>The evidence is in {@code src/test/released}, which {@code -Dcoda.update=true} never rewrites.
 * That switch can add lines to {@code api-additions.txt}, but cannot remove any.
 */
class CompatibilityTest {
  private static final Path RELEASED = Path.of("src/test/released");
  private static final Path RELEASED_API = RELEASED.resolve("api.txt");
  private static final Path RELEASED_APPS = RELEASED.resolve("apps");
  private static final Path API_ADDITIONS = Path.of("src/test/api-additions.txt");

  /** Matches an exit code, or a verdict at the start of a report or the end of a table's row. */
  private static final Pattern OUTCOME =
      Pattern.compile(
          "(?m)^\\[exit \\d+]$|^(viable|rejected|undecided)(?=:)|(?<=  )(viable|rejected|undecided)$");

  /** A search and replace over the whole checkout would otherwise change both sides of a test. */
  @Test
  void theReleasedFilesAreUntouched() throws Exception {
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    digest.update(Files.readAllBytes(RELEASED_API));
    for (String name : releasedAppFiles()) {
      digest.update(name.getBytes(UTF_8));
      digest.update(Files.readAllBytes(RELEASED_APPS.resolve(name)));
    }

    assertThat(HexFormat.of().formatHex(digest.digest()))
        .as("the checksum of %s; restore its files from Git", RELEASED)
        .isEqualTo("1628a82d71b69a96e0b4697fc5c284bbee428dbd7f67d9a3df0eedc9a4ade35f");
  }

  @Test
  void theApiOnlyGrows() throws IOException {
    List<String> current = PublicApi.listing();
    List<String> released = Files.readAllLines(RELEASED_API);

    assertThat(Stream.concat(released.stream(), Files.readAllLines(API_ADDITIONS).stream()))
        .filteredOn(line -> !current.contains(line))
        .as("what has left the API")
        .isEmpty();
    Transcript.pin(
        API_ADDITIONS,
        current.stream()
            .filter(line -> !released.contains(line))
            .map(line -> line + "\n")
            .collect(joining()));
  }

  @Test
  void theReleasedJavaProgramStillCompilesAndRuns(@TempDir Path classes) throws Exception {
    JavaExample.check(RELEASED_APPS.resolve("kiosk/src/main/java/Kiosk.java"), classes);
  }

  @TestFactory
  Stream<DynamicTest> theReleasedAppsStillWork() throws IOException {
    return releasedAppFiles().stream()
        .filter(name -> name.endsWith(".expected"))
        .map(name -> dynamicTest(name, () -> check(RELEASED_APPS.resolve(name))));
  }

  /**
   * Replays each command of a transcript. The verifier may word a report otherwise, but must reach
   * the same verdicts. Any other command must print exactly what it did.
   */
  private static void check(Path transcript) throws IOException {
    for (String released : Files.readString(transcript).split("\n(?=\\$ coda )")) {
      String command = released.lines().findFirst().orElseThrow();
      String actual = Transcript.replay(released, transcript.getParent());
      if (isVerifierReport(released)) {
        assertThat(outcomes(actual)).as(command).isEqualTo(outcomes(released));
      } else {
        assertThat(actual.stripTrailing()).as(command).isEqualTo(released.stripTrailing());
      }
    }
  }

  private static boolean isVerifierReport(String entry) {
    return entry.startsWith("$ coda verify ")
        || entry.startsWith("$ coda requires ")
        || entry.lines().skip(1).findFirst().orElse("").startsWith("rejected: ");
  }

  private static List<String> outcomes(String entry) {
    return OUTCOME.matcher(entry).results().map(MatchResult::group).toList();
  }

  /** Returns the names of the files under the released apps' folder, sorted. */
  private static List<String> releasedAppFiles() throws IOException {
    try (Stream<Path> files = Files.walk(RELEASED_APPS)) {
      return files
          .filter(Files::isRegularFile)
          .map(file -> RELEASED_APPS.relativize(file).toString().replace('\\', '/'))
          .sorted()
          .toList();
    }
  }
}
