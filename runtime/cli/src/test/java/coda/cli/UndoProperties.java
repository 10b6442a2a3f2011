package coda.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/**
 * A session with undos and mistakes ends where one without them does: in its facts, its timers and
 * the answers that it has run for.
 */
class UndoProperties {
  private static final Path CASES = Path.of("src/test/cases/console");
  private static final String PROBE =
      "\n?- \"probe\" = X\nfacts\ncases\neval Random.int 1000\ntell device(pen), battery(7)\nadvance 59s\n?- 1 = X\nadvance 1s\n";
  private static final List<String> COMMANDS =
      List.of(
          "tell device(pad)",
          "retract device(_)",
          "tell device(pen)",
          "tell battery(3)",
          "tell battery(150)",
          "retract battery(_)",
          "advance 25s",
          "advance 1m",
          "tell app mode(night)",
          "retract app mode(day)",
          "eval ignore (Random.bool ())",
          "reload",
          "host phone.dl",
          "tell airplane",
          "tell battery(x)");

  @Property(seed = "9", tries = 60)
  void undoTakesBackAllThatACommandDid(@ForAll Random random) throws IOException {
    Path saved = Files.createTempFile("undo", ".scenario");
    try {
      String typed =
          Stream.generate(
                  () ->
                      random.nextInt(4) == 0
                          ? "undo"
                          : COMMANDS.get(random.nextInt(COMMANDS.size())))
              .limit(14)
              .collect(joining("\n"));
      String withUndo =
          afterProbe("console app.coda --host phone.dl", typed + "\nsave " + saved + PROBE);
      String kept = Files.readString(saved).replaceAll("(?m)^(host|load) .*/", "$1 ");
      assertThat(withUndo).as(typed).isEqualTo(afterProbe("console", kept + PROBE));
    } finally {
      Files.delete(saved);
    }
  }

  private static String afterProbe(String arguments, String commands) {
    return Transcript.run(arguments, CASES, new ByteArrayInputStream(commands.getBytes(UTF_8)))
        .out()
        .split("probe\n")[1];
  }
}
