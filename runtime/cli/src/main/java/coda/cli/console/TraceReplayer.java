package coda.cli.console;

import static java.util.Objects.requireNonNull;

import coda.analysis.Failure;
import coda.analysis.Verdict;
import coda.support.Escapes;
import coda.vm.Program;
import coda.vm.simulation.Simulation;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * Replays the verifier's counterexamples in a simulation. The verifier over-approximates, so a
 * trace may be spurious: a failure is confirmed if its replay fails at the same place, and is only
 * possible otherwise. No extern is called, and nothing is printed.
 */
public final class TraceReplayer {
  private static final String EMIT = "emit ";
  private static final long MAX_STEPS = 2_000_000;
  private static final int SEEDS = 8;

  /** An event has many values to try, so a trace with one gets more seeds. */
  private static final int SEEDS_FOR_EVENTS = 64;

  /**
   * All the replays of one verdict are stopped after this long, and what they have not confirmed is
   * possible.
   */
  private static final Duration TIME_LIMIT = Duration.ofSeconds(5);

  private final Program program;
  private final SimulatedSession.Setup setup;
  private final List<String> hostFiles;
  private final long start = System.nanoTime();

  private TraceReplayer(Program program, SimulatedSession.Setup setup, List<String> hostFiles) {
    this.program = program;
    this.setup = setup;
    this.hostFiles = hostFiles;
  }

  /** Returns a verdict with each failure that has a trace marked as confirmed or possible. */
  public static Verdict confirm(
      Verdict verdict, Program program, SimulatedSession.Setup setup, List<String> hostFiles) {
    TraceReplayer replayer = new TraceReplayer(program, setup, hostFiles);
    List<Failure> failures =
        verdict.failures().stream()
            .map(
                failure ->
                    failure.trace().isEmpty()
                        ? failure
                        : failure.withStatus(
                            replayer.reproduce(failure).isPresent()
                                ? Failure.Status.CONFIRMED
                                : Failure.Status.POSSIBLE))
            .toList();
    return new Verdict(verdict.app(), verdict.host(), failures, verdict.warnings());
  }

  /**
   * Returns the text of a scenario file for the first failure that is confirmed, or else for the
   * first that has a trace.
   */
  public static Optional<String> scenario(
      Verdict verdict,
      Program program,
      SimulatedSession.Setup setup,
      List<String> hostFiles,
      String file) {
    return verdict.failures().stream()
        .filter(failure -> !failure.trace().isEmpty())
        .min(Comparator.comparing(failure -> failure.replay().status()))
        .map(
            failure -> {
              List<RecordedCommand> commands =
                  new TraceReplayer(program, setup, hostFiles)
                      .reproduce(failure)
                      .orElseGet(() -> unconfirmed(failure, program, hostFiles));
              String heading =
                  "% "
                      + failure.replay().status().name().toLowerCase(Locale.ROOT)
                      + ": "
                      + failure.span()
                      + ": "
                      + failure.message();
              return Escapes.visible(heading)
                  + "\n% Replay it with `coda console --no-verify --script FILE`.\n"
                  + RecordedCommand.write(
                      commands, setup.directory(), setup.directory().resolve(file));
            });
  }

  private static List<RecordedCommand> unconfirmed(
      Failure failure, Program program, List<String> hostFiles) {
    return Stream.of(
            hostFiles.isEmpty()
                ? Stream.<RecordedCommand>of()
                : Stream.of(new RecordedCommand("host", hostFiles)),
            failure.replay().before().stream().map(RecordedCommand::new),
            Stream.of(new RecordedCommand("load", List.of(program.name()))),
            withEvents(failure, program, 0).stream().map(RecordedCommand::new))
        .flatMap(part -> part)
        .toList();
  }

  /** Returns the commands after the load, with values drawn for each event. */
  private static List<String> withEvents(Failure failure, Program program, long seed) {
    Map<String, Function<RandomGenerator, Optional<String>>> draws = Simulation.emissions(program);
    RandomGenerator random = new SplittableRandom(seed);
    return failure.replay().after().stream()
        .flatMap(
            command ->
                command.startsWith(EMIT)
                    ? requireNonNull(draws.get(command.substring(EMIT.length())))
                        .apply(random)
                        .stream()
                    : Stream.of(command))
        .toList();
  }

  /**
   * Returns commands that make the app fail at the place of a failure. Where the app draws at
   * random or takes an event, it tries a few seeds.
   */
  private Optional<List<RecordedCommand>> reproduce(Failure failure) {
    try {
      return Deadline.within(
          TIME_LIMIT.minusNanos(System.nanoTime() - start),
          () -> {
            boolean emits =
                failure.replay().after().stream().anyMatch(command -> command.startsWith(EMIT));
            boolean draws = false;
            for (int seed = 0; seed < (emits ? SEEDS_FOR_EVENTS : SEEDS); seed++) {
              ScriptedRun trial = new ScriptedRun(setup, hostFiles, MAX_STEPS);
              List<String> before =
                  Stream.concat(
                          draws ? Stream.of("seed " + seed) : Stream.of(),
                          failure.replay().before().stream())
                      .toList();
              if (trial.reaches(
                  before,
                  program,
                  withEvents(failure, program, seed),
                  error ->
                      error.span().equals(failure.span())
                          && List.of("no-case", "invariant").contains(error.code()))) {
                return Optional.of(trial.session.history());
              }
              draws = draws || trial.session.hasDrawnSince(0);
              if (!draws && !emits) {
                break;
              }
            }
            return Optional.empty();
          });
    } catch (CancellationException outOfTime) {
      return Optional.empty();
    }
  }
}
