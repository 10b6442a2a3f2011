package coda.vm.runtime;

import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.calendar.Schedule;
import coda.context.host.AppContext;
import coda.context.host.HostContext;
import coda.context.syntax.ClockPredicate;
import coda.context.syntax.Predicate;
import coda.context.syntax.PredicateDeclaration;
import coda.lang.CompiledApp;
import coda.lang.CompiledCalls;
import coda.lang.Compiler;
import coda.lang.code.Symbol;
import coda.lang.core.EntryPoint;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A compiled app under the name that verdicts give it. It never changes, and may have an {@link
 * AppInstance} on any number of hosts.
 *
 * @param calls the functions whose calls a verdict on it must cover, if there are any
 */
public record AppDefinition(CompiledApp compiled, String name, Optional<CompiledCalls> calls) {
  public AppDefinition(CompiledApp compiled, String name) {
    this(compiled, name, Optional.empty());
  }

  /**
   * Returns the same app, to be verified for the calls of just these functions.
   *
   * @throws DiagnosticException if one does not exist, or cannot be called
   */
  public AppDefinition withCalls(Collection<String> functions) {
    return new AppDefinition(
        compiled,
        name,
        functions.isEmpty() ? Optional.empty() : Optional.of(Compiler.calls(compiled, functions)));
  }

  /** Does as {@link #withCalls}, with one more function. */
  public AppDefinition withCall(String function) {
    return withCalls(Stream.concat(callNames().stream(), Stream.of(function)).toList());
  }

  /** Returns the names of the functions whose calls a verdict on it must cover, in order. */
  public List<String> callNames() {
    return calls.map(CompiledCalls::names).orElse(List.of());
  }

  /** Returns the same app under another name. */
  public AppDefinition named(String other) {
    return new AppDefinition(compiled, other, calls);
  }

  /** Returns its Datalog part: its own facts and rules, and the host's predicates that it reads. */
  public AppContext context() {
    return compiled.context();
  }

  /** Returns the place to blame for what concerns the app as a whole. */
  public Span place() {
    return Span.startOf(compiled.source());
  }

  /** Returns the place to blame for what concerns its outputs. */
  Span placeOfOutputs() {
    return context().clauses().outputs().stream()
        .map(PredicateDeclaration::span)
        .findFirst()
        .orElse(place());
  }

  /** Returns where it declares an output. */
  Span placeOf(Predicate output) {
    return context().clauses().outputs().stream()
        .filter(each -> each.predicate().equals(output))
        .findFirst()
        .orElseThrow()
        .span();
  }

  /** Tells whether a change of facts can make it do anything. */
  public boolean hasGoalHandlers() {
    return !compiled.core().entryPoints(EntryPoint.OnAnswer.class).isEmpty();
  }

  /** Tells whether anything is left to run after its start. */
  public boolean hasHandlers() {
    return !compiled.core().entryPoints(EntryPoint.Handler.class).isEmpty();
  }

  public boolean importsClock() {
    return compiled.modules().uses(ClockPredicate.MODULE);
  }

  /** Tells whether what it does on a host can depend on the date or the time of day. */
  public boolean needsDate(HostContext host) {
    return hasDailyTimers()
        || compiled.modules().uses("Time")
        || host.database().rules().beneath(context().system()).stream()
            .anyMatch(ClockPredicate::includes);
  }

  /** Tells whether it has a timer that waits for a time of day. */
  public boolean hasDailyTimers() {
    return compiled.core().entryPoints(EntryPoint.OnTick.class).stream()
        .anyMatch(timer -> timer.schedule() instanceof Schedule.Daily);
  }

  /** Returns the first timer that waits for sunrise or sunset. */
  public Optional<Span> firstSolarTimer() {
    return compiled.core().entryPoints(EntryPoint.OnTick.class).stream()
        .filter(
            timer ->
                timer.schedule() instanceof Schedule.Daily daily
                    && daily.anchor() != Schedule.Anchor.MIDNIGHT)
        .map(EntryPoint.OnTick::span)
        .findFirst();
  }

  /** Tells whether the goal of some handler has a {@code $} splice. */
  boolean hasSplicedHandlers() {
    return compiled.core().entryPoints(EntryPoint.OnAnswer.class).stream()
        .anyMatch(handler -> !handler.guarded().splices().isEmpty());
  }

  Set<String> handledEventNames() {
    return compiled.history().handlers().stream()
        .flatMap(handler -> Stream.ofNullable(handler.event()))
        .collect(Collectors.toSet());
  }

  /** Returns the events that it has handlers for, in the order of their declarations. */
  public List<Symbol.Event> handledEvents() {
    Set<String> handled = handledEventNames();
    return compiled.core().events().stream()
        .filter(event -> handled.contains(event.name()))
        .toList();
  }

  /**
   * Returns the events that it expects from outside: those that it handles and does not emit
   * itself. If there are none, it returns all that it handles.
   */
  List<Symbol.Event> inputEvents() {
    List<Symbol.Event> external =
        handledEvents().stream()
            .filter(event -> !compiled.core().emitted().contains(event.name()))
            .toList();
    return external.isEmpty() ? handledEvents() : external;
  }
}
