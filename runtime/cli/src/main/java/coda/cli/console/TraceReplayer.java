package coda.cli.console;

import static java.util.Objects.requireNonNull;

import coda.analysis.Failure;
import coda.analysis.Verdict;
import coda.context.Diagnostic;
import coda.context.Source;
import coda.context.Span;
import coda.lang.CompiledApp;
import coda.lang.core.CallableFunction;
import coda.support.Deadline;
import coda.support.Escapes;
import coda.vm.Internals;
import coda.vm.Program;
import coda.vm.events.EventGenerator;
import coda.vm.json.JsonValue;
import coda.vm.simulation.Simulation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Replays the verifier's counterexamples in a simulation. The verifier over-approximates, so a
 * trace may be spurious: a failure is confirmed if its replay fails at the same place, and is only
 * possible otherwise. No extern is called, and nothing is printed.
 */
public final class TraceReplayer {
  private static final String EMIT = "emit ";
  private static final String CALL = "call ";
  private static final long MAX_STEPS = 2_000_000;
  private static final int SEEDS = 8;

  /** How often a part of a trace is repeated, in the tries after the plain ones. */
  private static final List<Integer> REPEATS = List.of(2, 8, 128);

  /** Only parts among this many last commands are repeated. */
  private static final int REPEATED_TAIL = 6;

  /** An event has many values to try, so a trace with one gets more seeds. */
  private static final int SEEDS_FOR_EVENTS = 64;

  /**
   * All the replays of one verdict are stopped after this long, and what they have not confirmed is
   * possible.
   */
  private static final Duration TIME_LIMIT = Duration.ofSeconds(5);

  private final List<Program> programs;
  private final SimulatedSession.Setup setup;
  private final List<String> hostFiles;
  private final long start = System.nanoTime();

  private TraceReplayer(
      List<Program> programs, SimulatedSession.Setup setup, List<String> hostFiles) {
    this.programs = programs;
    this.setup = setup;
    this.hostFiles = hostFiles;
  }

  /** Returns a verdict with each failure that has a trace marked as confirmed or possible. */
  public static Verdict confirm(
      Verdict verdict,
      List<Program> programs,
      SimulatedSession.Setup setup,
      List<String> hostFiles) {
    TraceReplayer replayer = new TraceReplayer(programs, setup, hostFiles);
    // Each failure gets its plain tries before any gets the longer ones.
    List<Failure> failures =
        replayer.marked(
            replayer.marked(verdict.failures(), replayer::withSeeds), replayer::withRepeats);
    return new Verdict(
        verdict.app(),
        verdict.host(),
        failures,
        verdict.warnings(),
        verdict.proved(),
        verdict.calls());
  }

  private List<Failure> marked(
      List<Failure> failures, Function<Failure, Optional<List<RecordedCommand>>> replay) {
    return failures.stream()
        .map(
            failure ->
                failure.trace().isEmpty() || failure.replay().status() == Failure.Status.CONFIRMED
                    ? failure
                    : failure.withStatus(
                        inTime(() -> replay.apply(failure)).isPresent()
                            ? Failure.Status.CONFIRMED
                            : Failure.Status.POSSIBLE))
        .toList();
  }

  /**
   * Returns the text of a scenario file for the first failure that is confirmed, or else for the
   * first that has a trace.
   */
  public static Optional<String> scenario(
      Verdict verdict,
      List<Program> programs,
      SimulatedSession.Setup setup,
      List<String> hostFiles,
      String file) {
    return verdict.failures().stream()
        .filter(failure -> !failure.trace().isEmpty())
        .min(Comparator.comparing(failure -> failure.replay().status()))
        .map(
            failure -> {
              List<RecordedCommand> commands =
                  new TraceReplayer(programs, setup, hostFiles)
                      .reproduce(failure)
                      .orElseGet(() -> unconfirmed(failure, programs, hostFiles));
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
      Failure failure, List<Program> programs, List<String> hostFiles) {
    return Stream.of(
            hostFiles.isEmpty()
                ? Stream.<RecordedCommand>of()
                : Stream.of(new RecordedCommand("host", hostFiles)),
            failure.replay().before().stream().map(RecordedCommand::new),
            deploysItself(failure)
                ? Stream.<RecordedCommand>of()
                : Stream.of(
                    new RecordedCommand("load", programs.stream().map(Program::name).toList())),
            withEvents(failure.replay().after(), programs, 0, true).stream()
                .map(command -> ScriptedRun.recorded(command, programs)))
        .flatMap(part -> part)
        .toList();
  }

  /**
   * Returns some commands, with values drawn for the fields that each event or call lacks.
   *
   * @param keepsFields whether the fields that it has stay as they are, or are drawn too
   */
  private static List<String> withEvents(
      List<String> commands, List<Program> programs, long seed, boolean keepsFields) {
    Map<String, Function<RandomGenerator, Optional<String>>> draws = Simulation.emissions(programs);
    RandomGenerator random = new SplittableRandom(seed);
    List<String> complete = new ArrayList<>();
    for (String command : commands) {
      if (command.startsWith(EMIT)) {
        String event = command.substring(EMIT.length(), command.indexOf(" {"));
        requireNonNull(draws.get(event))
            .apply(random)
            .map(drawn -> keepsFields ? overlaid(drawn, command) : drawn)
            .ifPresent(complete::add);
      } else if (command.startsWith(CALL)) {
        withArguments(command, programs, random, keepsFields).ifPresent(complete::add);
      } else {
        complete.add(command);
      }
    }
    return complete;
  }

  /** Takes two commands that emit one event, and gives the first the fields of the second. */
  private static String overlaid(String drawn, String given) {
    return drawn.substring(0, drawn.indexOf('{')) + overlaid(recordOf(drawn), recordOf(given));
  }

  private static String overlaid(JsonValue drawn, JsonValue given) {
    if (!given.isObject()) {
      return given.span().text();
    }
    Map<String, String> fields = new LinkedHashMap<>();
    drawn.fields().forEach((label, value) -> fields.put(label, value.span().text()));
    given
        .fields()
        .forEach(
            (label, value) ->
                fields.put(label, overlaid(drawn.fields().getOrDefault(label, value), value)));
    return fields.entrySet().stream()
        .map(field -> "\"" + field.getKey() + "\":" + field.getValue())
        .collect(Collectors.joining(",", "{", "}"));
  }

  /**
   * Turns a call as a trace has it, with a field for some of the parameters, into one that the
   * console takes.
   */
  private static Optional<String> withArguments(
      String call, List<Program> programs, RandomGenerator random, boolean keepsFields) {
    int start = call.indexOf(" {") + 1;
    String name = call.substring(CALL.length(), start - 1);
    JsonValue known =
        JsonValue.objectAt(new Span(new Source("<trial>", call), start, call.length()));
    CompiledApp app =
        programs.stream()
            .map(program -> Internals.definition(program).compiled())
            .filter(each -> each.functions().has(name))
            .findFirst()
            .orElseThrow();
    CallableFunction function = app.functions().get(name);
    return new EventGenerator(app.source())
        .draw(function.asEvent(), random)
        .map(drawn -> recordOf(keepsFields ? overlaid(recordOf(drawn), known) : drawn).fields())
        .map(
            fields ->
                function.labels().stream()
                    .map(label -> requireNonNull(fields.get(label)).span().text())
                    .toList())
        .map(values -> values.size() == 1 ? values.get(0) : "[" + String.join(", ", values) + "]")
        .map(argument -> call.substring(0, start) + argument + call.substring(known.span().end()));
  }

  private static JsonValue recordOf(String emit) {
    return JsonValue.object(new Source("<trial>", emit.substring(emit.indexOf('{'))));
  }

  /** Returns commands that make the app fail at the place of a failure. */
  private Optional<List<RecordedCommand>> reproduce(Failure failure) {
    return inTime(() -> withSeeds(failure).or(() -> withRepeats(failure)));
  }

  private <T> Optional<T> inTime(Supplier<Optional<T>> search) {
    try {
      return Deadline.within(TIME_LIMIT.minusNanos(System.nanoTime() - start), search);
    } catch (CancellationException outOfTime) {
      return Optional.empty();
    }
  }

  /**
   * Replays a trace as it is. Where the app draws at random or takes an event, it tries a few
   * seeds. Every other seed ignores the trace's fields, as the verifier may not know what is
   * computed from them.
   */
  private Optional<List<RecordedCommand>> withSeeds(Failure failure) {
    List<String> after = failure.replay().after();
    boolean emits =
        after.stream().anyMatch(command -> command.startsWith(EMIT) || command.startsWith(CALL));
    boolean draws = false;
    for (int seed = 0; seed < (emits ? SEEDS_FOR_EVENTS : SEEDS); seed++) {
      ScriptedRun trial = new ScriptedRun(setup, hostFiles, programs, MAX_STEPS);
      List<String> seeding = draws ? List.of("seed " + seed) : List.of();
      if (reaches(trial, failure, seeding, withEvents(after, programs, seed, seed % 2 == 0))) {
        return Optional.of(trial.session.history());
      }
      draws = draws || trial.session.hasDrawnSince(0);
      if (!draws && !emits) {
        break;
      }
    }
    return Optional.empty();
  }

  /**
   * Replays a trace with some of its commands repeated. The model takes a counter across a whole
   * region in one step, where a run needs many.
   */
  private Optional<List<RecordedCommand>> withRepeats(Failure failure) {
    List<String> after = failure.replay().after();
    for (int times : REPEATS) {
      for (int end = after.size(); end > Math.max(0, after.size() - REPEATED_TAIL); end--) {
        for (int from = end - 1; from >= Math.max(0, end - 2); from--) {
          List<String> longer = new ArrayList<>(after.subList(0, from));
          Collections.nCopies(times, after.subList(from, end)).forEach(longer::addAll);
          longer.addAll(after.subList(end, after.size()));
          ScriptedRun trial = new ScriptedRun(setup, hostFiles, programs, MAX_STEPS);
          if (reaches(trial, failure, List.of(), withEvents(longer, programs, 0, true))) {
            return Optional.of(trial.session.history());
          }
        }
      }
    }
    return Optional.empty();
  }

  private boolean reaches(
      ScriptedRun trial, Failure failure, List<String> seeding, List<String> after) {
    return trial.reaches(
        Stream.concat(seeding.stream(), failure.replay().before().stream()).toList(),
        deploysItself(failure) ? List.of() : programs,
        after,
        error -> isInstance(error, failure));
  }

  /** Where apps are judged together, the trace says when each is deployed. */
  private static boolean deploysItself(Failure failure) {
    return failure.kind() == Failure.Kind.POLICY || !failure.apps().isEmpty();
  }

  /**
   * Tells whether a run-time error is the one that a failure foretells. A cycle may be cut off
   * anywhere.
   */
  private static boolean isInstance(Diagnostic error, Failure failure) {
    // Each replay reads the host's files anew, so the spans of its policies are not the same
    // objects.
    boolean here =
        error.span().equals(failure.span())
            || (failure.kind() == Failure.Kind.POLICY
                && error.span().toString().equals(failure.span().toString()));
    return switch (failure.kind()) {
      case CYCLE -> error.code().equals("no-rest");
      case NEVER -> here && error.code().equals("never");
      case POLICY -> here && error.code().equals("policy");
      case OUTPUT -> here && error.code().equals("output");
      default -> here && List.of("no-case", "invariant").contains(error.code());
    };
  }
}
