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

  private static final List<String> COMMANDS_FOR_SEVERAL =
      List.of(
          "tell motion",
          "retract motion",
          "tell late",
          "tell phone, not late",
          "retract phone",
          "pretend away",
          "pretend not away",
          "deploy motion.coda",
          "deploy night.coda",
          "deploy mode.coda",
          "deploy siren.coda",
          "unload night",
          "unload mode",
          "load polite.coda, siren.coda",
          "reload polite",
          "restart with late",
          "advance 1s with not motion",
          "in polite retract app seen");

  @Property(seed = "9", tries = 60)
  void undoTakesBackAllThatACommandDid(@ForAll Random random) throws IOException {
    check(random, CASES, "app.coda --host phone.dl", COMMANDS, PROBE);
  }

  /** Nothing is verified, so apps are also stopped for breaking the policy. */
  @Property(seed = "9", tries = 30)
  void undoTakesBackWhatSeveralAppsDid(@ForAll Random random) throws IOException {
    check(
        random,
        CASES.resolveSibling("together"),
        "night.coda polite.coda --host hall.dl",
        COMMANDS_FOR_SEVERAL,
        "\n?- \"probe\" = X\nfacts\noutputs\ntell motion, not late, not phone\nfacts\n",
        "--no-verify");
  }

  private static void check(
      Random random,
      Path folder,
      String opening,
      List<String> commands,
      String probe,
      String... flags)
      throws IOException {
    String console = ("console " + String.join(" ", flags)).strip();
    Path saved = Files.createTempFile("undo", ".scenario");
    try {
      String typed =
          Stream.generate(
                  () ->
                      random.nextInt(4) == 0
                          ? "undo"
                          : commands.get(random.nextInt(commands.size())))
              .limit(14)
              .collect(joining("\n"));
      String withUndo =
          afterProbe(console + " " + opening, folder, typed + "\nsave " + saved + probe);
      String kept = Files.readString(saved).replaceAll("[^ ,\n]*/", "");
      assertThat(withUndo).as(typed).isEqualTo(afterProbe(console, folder, kept + probe));
    } finally {
      Files.delete(saved);
    }
  }

  private static String afterProbe(String arguments, Path folder, String commands) {
    return Transcript.run(arguments, folder, new ByteArrayInputStream(commands.getBytes(UTF_8)))
        .out()
        .split("probe\n")[1];
  }
}
