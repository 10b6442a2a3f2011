package coda.cli.console;

import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.support.Prose;
import coda.vm.App;
import coda.vm.Simulation;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Tells what a command has led to: the handlers that ran, the derived facts and choices that
 * changed, and the state of the app.
 */
final class News {
  private static final int MAX_LINES = 12;

  private final Listener listener;
  private final Map<Span, Long> ran = new LinkedHashMap<>();

  News(Listener listener) {
    this.listener = listener;
  }

  void ran(Span handler) {
    ran.merge(handler, 1L, Long::sum);
  }

  /** Looks at a simulation before a command, and returns what reports afterwards. */
  Runnable since(Simulation before, Supplier<Simulation> after) {
    ran.clear();
    Optional<App> app = before.app();
    Optional<App.State> state = app.map(App::state);
    long dropped = app.map(App::droppedTicks).orElse(0L);
    Runnable changes = listener.wantsNews() ? changes(before) : () -> {};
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
      now.filter(shown -> same && shown.droppedTicks() > dropped)
          .ifPresent(
              shown ->
                  listener.news("dropped " + Prose.count(shown.droppedTicks() - dropped, "tick")));
      now.filter(shown -> !same || !state.equals(Optional.of(shown.state())))
          .ifPresent(this::announce);
    };
  }

  /**
   * A rule that is past a limit makes the news shorter. It is the app's error only if the app asks.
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
          listener.news("cannot tell what has changed: " + e.diagnostics().get(0).message());
        }
      };
    } catch (DiagnosticException e) {
      return () ->
          listener.news("cannot tell what has changed: " + e.diagnostics().get(0).message());
    }
  }

  private void announce(App app) {
    if (app.state() == App.State.SUSPENDED) {
      listener.suspended(app.verdict());
    } else {
      listener.news(
          app.verdict().app() + (app.state() == App.State.FAILED ? " has failed" : " is running"));
    }
  }

  private void list(List<String> lines) {
    lines.stream().limit(MAX_LINES).forEach(listener::news);
    if (lines.size() > MAX_LINES) {
      listener.news("… and " + (lines.size() - MAX_LINES) + " more");
    }
  }
}
