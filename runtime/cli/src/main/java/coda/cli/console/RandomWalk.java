package coda.cli.console;

import coda.context.Diagnostic;
import coda.support.Escapes;
import coda.support.text.Durations;
import coda.vm.Program;
import coda.vm.simulation.Simulation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;

/**
 * Random testing, for {@code console --explore}. It makes random changes within the host's
 * envelope, advances the clock and emits events, until an app meets a run-time error. It then
 * shrinks the script that led there.
 */
public final class RandomWalk {
  private static final long MAX_STEPS = 100_000_000;

  /**
   * The apps are started again after this many steps, so that their starts meet many states too.
   */
  private static final int STEPS_PER_WALK = 100;

  private static final int MAX_SHRINK_ATTEMPTS = 300;

  /** An error, and a scenario that leads to it. */
  public record Finding(Diagnostic error, String scenario) {}

  private final SimulatedSession.Setup setup;
  private final List<String> hostFiles;
  private final List<Program> programs;
  private final RandomGenerator random;

  /**
   * Takes programs that have been verified, if they are to be. No step leaves the envelope, so none
   * needs to verify again.
   */
  public RandomWalk(
      SimulatedSession.Setup setup, List<String> hostFiles, List<Program> programs, long seed) {
    this.setup = new SimulatedSession.Setup(setup.directory(), setup.hosts(), false);
    this.hostFiles = hostFiles;
    this.programs = programs;
    this.random = new SplittableRandom(seed);
  }

  public Optional<Finding> explore(long steps) {
    ScriptedRun probe = new ScriptedRun(setup, hostFiles, programs, MAX_STEPS);
    probe.session.simulation().deploy(AppNames.of(programs));
    Function<RandomGenerator, Optional<String>> firstMoves = probe.session.simulation().moves();
    for (long done = 0; done < steps; done += STEPS_PER_WALK) {
      ScriptedRun trial = new ScriptedRun(setup, hostFiles, programs, MAX_STEPS);
      List<String> before = new ArrayList<>(List.of("seed " + random.nextInt(1_000_000)));
      for (int i = done == 0 ? 0 : random.nextInt(8); i > 0; i--) {
        firstMoves.apply(random).ifPresent(before::add);
      }
      before.removeIf(command -> !trial.run(command));
      List<String> after =
          trial.session.open(programs)
              ? walk(trial, Math.min(STEPS_PER_WALK, steps - done))
              : List.of();
      if (!trial.errors.isEmpty()) {
        return Optional.of(shrink(trial.errors.get(0), before, after));
      }
    }
    return Optional.empty();
  }

  private List<String> walk(ScriptedRun trial, long steps) {
    Simulation simulation = trial.session.simulation();
    Function<RandomGenerator, Optional<String>> moves = simulation.moves();
    List<Function<RandomGenerator, Optional<String>>> events =
        List.copyOf(Simulation.emissions(programs).values());
    List<String> commands = new ArrayList<>();
    for (int i = 0; i < steps && trial.errors.isEmpty(); i++) {
      Optional<String> wait =
          simulation
              .nextTimer()
              .map(
                  next ->
                      "advance "
                          + Durations.write(
                              next.multipliedBy(
                                  random.nextInt(4) == 0 ? 1 + random.nextInt(100) : 1)));
      Optional<String> change =
          random.nextInt(3) == 0
              ? wait.or(() -> moves.apply(random))
              : moves.apply(random).or(() -> wait);
      boolean emits = !events.isEmpty() && (change.isEmpty() || random.nextBoolean());
      (emits ? events.get(random.nextInt(events.size())).apply(random) : change)
          .filter(trial::run)
          .ifPresent(commands::add);
    }
    return commands;
  }

  /**
   * Shrinks a script greedily: a command is dropped if the same error comes without it. The script
   * of an activation that runs too long is kept whole, since each try would be slow.
   */
  private Finding shrink(Diagnostic error, List<String> before, List<String> after) {
    Predicate<Diagnostic> same =
        other -> other.span().equals(error.span()) && other.code().equals(error.code());
    int tries = error.code().equals("too-long") ? 0 : MAX_SHRINK_ATTEMPTS;
    // Dropping one command can make a later one needless, such as the retraction of what it told.
    for (boolean shorter = true; shorter; ) {
      shorter = false;
      for (List<String> commands : List.of(after, before)) {
        for (int i = commands.size() - 1; i >= 0 && tries-- > 0; i--) {
          String dropped = commands.remove(i);
          if (new ScriptedRun(setup, hostFiles, programs, MAX_STEPS)
              .reaches(before, programs, after, same)) {
            shorter = true;
          } else {
            commands.add(i, dropped);
          }
        }
      }
    }
    ScriptedRun last = new ScriptedRun(setup, hostFiles, programs, MAX_STEPS);
    last.reaches(before, programs, after, same);
    return new Finding(
        error,
        Escapes.visible("% " + error.span() + ": " + error.message())
            + "\n"
            + RecordedCommand.write(
                last.session.history(), setup.directory(), setup.directory().resolve("scenario")));
  }
}
