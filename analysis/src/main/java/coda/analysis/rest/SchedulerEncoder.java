package coda.analysis.rest;

import static java.util.Objects.requireNonNull;

import coda.analysis.logic.Formula;
import coda.analysis.logic.FormulaFactory;
import coda.analysis.logic.TruthBounds;
import coda.analysis.program.Activation;
import coda.analysis.program.BooleanProgram;
import coda.analysis.program.CallGraph;
import coda.analysis.program.HostStates;
import coda.analysis.program.ProcedureWriter;
import coda.analysis.rest.ReactiveSystem.App;
import coda.analysis.rest.ReactiveSystem.Output;
import coda.analysis.rest.ReactiveSystem.Phase;
import coda.analysis.rest.ReactiveSystem.Property;
import coda.analysis.rest.ReactiveSystem.View;
import coda.context.syntax.Goal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Writes a slice of a system as a Boolean program, whose activations are the steps of the host's
 * scheduler.
 *
 * <p>The host's facts are ordinary variables here, which only a change of the host assigns. After a
 * change the apps take turns in order. One that publishes something new hands the turn back to the
 * first. When the last has nothing new, the host is at rest.
 */
final class SchedulerEncoder {
  final SystemSlice slice;
  final Map<Activation, Move> moves = new LinkedHashMap<>();

  /** For each app, the variable that says whether the host has an output from it. */
  final Map<App, Map<Output, Formula>> published = new LinkedHashMap<>();

  private final FormulaFactory formulas;
  private final List<TurnEncoder> turns = new ArrayList<>();
  private final ClockEncoder hostClocks;
  private final Formula isLoaded;
  final Formula hostIsAtRest;

  SchedulerEncoder(SystemSlice slice) {
    this.slice = slice;
    this.formulas = slice.formulas;
    // This works out what each procedure assigns.
    CallGraph.of(
        slice.parts().stream()
            .flatMap(part -> part.code.values().stream())
            .map(code -> Activation.of(Activation.Kind.HANDLER, code))
            .toList());
    for (SystemSlice.Part part : slice.parts()) {
      turns.add(new TurnEncoder(slice, part));
      Map<Output, Formula> own = new LinkedHashMap<>();
      part.published
          .keySet()
          .forEach(
              output ->
                  own.put(output, slice.variables.add(false, output.fact().predicate(), false)));
      published.put(part.app, own);
    }
    this.hostClocks = new ClockEncoder(slice, slice.hostClocks);
    this.isLoaded = slice.variables.add(false, null, false);
    this.hostIsAtRest =
        formulas.and(
            isLoaded, formulas.not(formulas.or(turns.stream().map(turn -> turn.hasTurn).toList())));
    addStimuli();
    for (int i = 0; i < turns.size(); i++) {
      turns.get(i).addSteps(this::add, hostIsAtRest);
      addEndsOfTurn(i);
      addComingAndGoing(turns.get(i));
    }
  }

  /**
   * Returns the program. Its one invariant, if it is given a property, is that the slice's
   * conditions do not all hold.
   */
  BooleanProgram program(Optional<Property> property) {
    Map<Goal, Formula> invariants = new HashMap<>();
    property.ifPresent(
        each ->
            invariants.put(
                each.goal(), formulas.and(whereDue(each), formulas.and(slice.conditions))));
    return new BooleanProgram(
        slice.variables,
        new HostStates(List.of(), List.of()),
        CallGraph.of(List.copyOf(moves.keySet())),
        invariants,
        slice.index.system.code().budget);
  }

  Formula whereDue(Property property) {
    return property
        .app()
        .map(
            app ->
                turns.stream().filter(turn -> turn.part.app.equals(app)).findFirst().orElseThrow())
        .map(turn -> property.kind() == Property.Kind.NEVER ? turn.isAtRest : turn.isDone)
        .orElse(hostIsAtRest);
  }

  private void add(Move move, Consumer<ProcedureWriter> write) {
    ProcedureWriter code = new ProcedureWriter(formulas);
    write.accept(code);
    moves.put(
        Activation.of(
            moves.isEmpty() ? Activation.Kind.SETUP : Activation.Kind.HANDLER, code.finish()),
        move);
  }

  private void addStimuli() {
    Move change = new Move(Move.Kind.CHANGE, Optional.empty(), Optional.empty());
    add(change, this::begin);
    add(
        change,
        code -> {
          changeHost(code.assume(hostIsAtRest), turn -> true);
          giveTurn(code, 0);
        });
    add(
        new Move(Move.Kind.RESTART, Optional.empty(), Optional.empty()),
        code -> {
          changeHost(code.assume(hostIsAtRest), turn -> true);
          turns.forEach(turn -> code.when(turn.isRunning, () -> turn.restart(code)));
          giveTurn(code, 0);
        });
  }

  private void begin(ProcedureWriter code) {
    hostClocks.recall(code.set(isLoaded, true));
    for (TurnEncoder turn : turns) {
      App app = turn.part.app;
      if (!slice.isDeployedLater(app)) {
        turn.load(code);
      }
      publishedBy(turn)
          .forEach(
              (output, variable) ->
                  code.assign(
                      variable,
                      output.sources().stream()
                          .filter(source -> source.app().equals(app))
                          .findFirst()
                          .orElseThrow()
                          .publishedNow()));
    }
    slice.outputs.forEach(output -> unite(code, output));
    changeHost(code, turn -> turn.part.app.phase() != Phase.NEW);
    giveTurn(code, 0);
  }

  private void changeHost(ProcedureWriter code, Predicate<TurnEncoder> hasRun) {
    hostClocks.letTimePass(code);
    turns.stream()
        .filter(hasRun)
        .forEach(turn -> code.when(turn.isRunning, () -> turn.clocks.letTimePass(code)));
    slice.free.forEach(variable -> code.assign(variable, TruthBounds.UNKNOWN));
    code.assume(formulas.and(slice.constraints));
    turns.forEach(turn -> code.set(turn.staleFlags(true), true));
  }

  private void giveTurn(ProcedureWriter code, int position) {
    if (position < turns.size()) {
      turns.get(position).begin(code);
    } else {
      hostClocks.sample(code);
    }
  }

  private Map<Output, Formula> publishedBy(TurnEncoder turn) {
    return requireNonNull(published.get(turn.part.app));
  }

  private void addEndsOfTurn(int position) {
    TurnEncoder turn = turns.get(position);
    Map<Output, Formula> own = publishedBy(turn);
    List<Formula> differences = new ArrayList<>();
    List<Formula> news = new ArrayList<>();
    turn.part.published.forEach(
        (output, view) -> {
          differences.add(differs(requireNonNull(own.get(output)), view));
          news.add(mayBeNews(requireNonNull(own.get(output)), view));
        });
    List<Formula> staleFlags = turn.part.published.values().stream().map(View::stale).toList();
    add(
        move(Move.Kind.PASS, turn),
        code -> {
          turn.end(
              code.assume(formulas.and(turn.isDone, formulas.not(formulas.or(differences))))
                  .set(staleFlags, false));
          giveTurn(code, position + 1);
        });
    if (!own.isEmpty()) {
      add(
          move(Move.Kind.PUBLISH, turn),
          code -> {
            turn.end(code.assume(formulas.and(turn.isDone, formulas.or(news))));
            turn.part.published.forEach(
                (output, view) -> publish(code, output, requireNonNull(own.get(output)), view));
            giveTurn(code, 0);
          });
    }
    if (slice.isLoose && slice.index.system.isTogether()) {
      // An output that is left out may have changed.
      add(
          move(Move.Kind.PASS, turn),
          code -> {
            turn.end(
                code.assume(formulas.and(turn.isDone, formulas.not(formulas.or(differences))))
                    .set(staleFlags, false));
            giveTurn(code, 0);
          });
    }
  }

  private Formula differs(Formula isPublished, View view) {
    return formulas.or(
        List.of(
            formulas.and(isPublished, formulas.not(view.truth().may())),
            formulas.and(formulas.not(isPublished), view.truth().sure())));
  }

  private Formula mayBeNews(Formula isPublished, View view) {
    return formulas.or(
        List.of(differs(isPublished, view), formulas.and(view.stale(), view.truth().may())));
  }

  private void publish(ProcedureWriter code, Output output, Formula isPublished, View view) {
    code.when(
        mayBeNews(isPublished, view),
        () -> {
          code.set(view.stale(), false).assign(isPublished, view.truth());
          unite(code, output);
        });
  }

  /** Makes an output of the host the union of what the apps publish. */
  private void unite(ProcedureWriter code, Output output) {
    Formula union =
        formulas.or(
            published.values().stream()
                .flatMap(own -> Stream.ofNullable(own.get(output)))
                .toList());
    code.assign(slice.copyOf(output.variable().variable), TruthBounds.exactly(union));
    code.set(
        output.readers().stream().flatMap(flag -> slice.copyIfKept(flag).stream()).toList(), true);
  }

  /** An app that has run and is stopped does not come back, as that takes a new proof. */
  private void addComingAndGoing(TurnEncoder turn) {
    Formula isAbsent = formulas.not(turn.isRunning);
    if (isAbsent != Formula.FALSE) {
      add(
          move(Move.Kind.PASS, turn),
          code ->
              giveTurn(
                  code.assume(formulas.and(turn.hasTurn, isAbsent)).set(turn.hasTurn, false),
                  turns.indexOf(turn) + 1));
    }
    if (slice.isDeployedLater(turn.part.app)) {
      add(
          move(Move.Kind.DEPLOY, turn),
          code -> {
            turn.load(code.assume(formulas.and(hostIsAtRest, isAbsent)));
            // A gate that is left out may read the app's memory of time.
            slice.standIns.values().forEach(variable -> code.assign(variable, TruthBounds.UNKNOWN));
            giveTurn(code, 0);
          });
    }
    if (slice.index.system.isTogether()) {
      add(
          move(Move.Kind.STOP, turn),
          code -> {
            turn.unload(code.assume(formulas.and(hostIsAtRest, turn.isRunning)));
            code.set(publishedBy(turn).values(), false);
            publishedBy(turn).keySet().forEach(output -> unite(code, output));
            giveTurn(code, 0);
          });
    }
  }

  private static Move move(Move.Kind kind, TurnEncoder turn) {
    return new Move(kind, Optional.of(turn.part.app), Optional.empty());
  }
}
