package coda.cli.console;

import coda.context.DiagnosticException;
import coda.context.Span;
import coda.support.Prose;
import coda.vm.App;
import coda.vm.Event;
import coda.vm.simulation.Simulation;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Tells what a command has led to: the handlers that ran, the events that they emitted, the derived
 * facts and choices that changed, and the state of the app.
 */
final class ChangeSummary {
  private static final int MAX_LINES = 12;

  private final SessionListener listener;
  private final Map<Span, Long> ran = new LinkedHashMap<>();

  private final List<String> emitted = new ArrayList<>();
  private long emissions;

  ChangeSummary(SessionListener listener) {
    this.listener = listener;
  }

  void ran(Span handler) {
    ran.merge(handler, 1L, Long::sum);
  }

  void emitted(Event event) {
    if (emissions++ < MAX_LINES) {
      emitted.add("emitted " + event.name() + " " + Prose.shortened(event.json(), 200));
    }
  }

  /** Takes a snapshot before a command, and returns what reports the differences after it. */
  Runnable since(Simulation before, Supplier<Simulation> after) {
    ran.clear();
    emitted.clear();
    emissions = 0;
    Optional<App> app = before.app();
    Optional<App.State> state = app.map(App::state);
    long ticks = app.map(App::droppedTicks).orElse(0L);
    long events = app.map(App::droppedEvents).orElse(0L);
    Runnable changes = listener.wantsNotices() ? changes(before) : () -> {};
    return () -> {
      Optional<App> now = after.get().app();
      boolean same = after.get() == before && now.equals(app);
      if (same) {
        changes.run();
      }
      list(
          ran.entrySet().stream()
              .map(
                  run ->
                      "ran `"
                          + run.getKey().text().replaceAll("\\s+", " ")
                          + "` ("
                          + run.getKey()
                          + ")"
                          + (run.getValue() > 1 ? ", " + Prose.count(run.getValue(), "time") : ""))
              .toList());
      list(emitted, emissions);
      if (same && now.isPresent()) {
        dropped(now.get().droppedTicks() - ticks, "tick");
        dropped(now.get().droppedEvents() - events, "event");
      }
      now.filter(shown -> !same || !state.equals(Optional.of(shown.state())))
          .ifPresent(this::announce);
    };
  }

  /**
   * Returns what reports the derived facts and the choices that change from now on. If a rule
   * exceeds a limit here, the summary says so and the command goes on.
   */
  private Runnable changes(Simulation simulation) {
    try {
      Supplier<List<String>> facts = simulation.watchDerived();
      Map<Span, String> cases = simulation.cases();
      return () -> {
        try {
          list(facts.get());
          list(
              simulation.cases().entrySet().stream()
                  .filter(now -> !now.getValue().equals(cases.get(now.getKey())))
                  .map(
                      now ->
                          now.getKey()
                              + " would now take "
                              + now.getValue()
                              + "; before, "
                              + cases.get(now.getKey()))
                  .toList());
        } catch (DiagnosticException e) {
          listener.notice("cannot tell what has changed: " + e.diagnostics().get(0).message());
        }
      };
    } catch (DiagnosticException e) {
      return () ->
          listener.notice("cannot tell what has changed: " + e.diagnostics().get(0).message());
    }
  }

  private void announce(App app) {
    if (app.state() == App.State.SUSPENDED) {
      listener.suspended(app.verdict());
    } else {
      listener.notice(
          app.verdict().app() + (app.state() == App.State.FAILED ? " has failed" : " is running"));
    }
  }

  private void dropped(long count, String noun) {
    if (count > 0) {
      listener.notice("dropped " + Prose.count(count, noun));
    }
  }

  private void list(List<String> lines) {
    list(lines, lines.size());
  }

  private void list(List<String> first, long total) {
    first.stream().limit(MAX_LINES).forEach(listener::notice);
    if (total > MAX_LINES) {
      listener.notice("… and " + (total - MAX_LINES) + " more");
    }
  }
}
