package coda.cli.console;

import coda.analysis.Verdict;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.syntax.Fact;
import coda.support.Prose;
import coda.vm.App;
import coda.vm.Event;
import coda.vm.simulation.Simulation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/**
 * Tells what a command has led to: the handlers that ran, the events that they emitted, the derived
 * facts, choices and outputs that changed, and the states of the apps.
 */
final class ChangeSummary {
  private static final int MAX_LINES = 12;

  private record Publication(String app, Fact fact) {}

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
    NavigableMap<String, App> apps = before.apps();
    Map<App, App.State> states = new HashMap<>();
    apps.values().forEach(app -> states.put(app, app.state()));
    long ticks = total(apps, App::droppedTicks);
    long events = total(apps, App::droppedEvents);
    Set<Publication> published = publications(before);
    Runnable changes = listener.wantsNotices() ? changes(before) : () -> {};
    return () -> {
      NavigableMap<String, App> now = after.get().apps();
      boolean same = after.get() == before && now.equals(apps);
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
      listOutputs(published, publications(after.get()));
      if (same) {
        dropped(total(now, App::droppedTicks) - ticks, "tick");
        dropped(total(now, App::droppedEvents) - events, "event");
      }
      list(
          apps.keySet().stream()
              .filter(name -> !now.containsKey(name))
              .map(name -> name + " is unloaded")
              .toList());
      now.forEach(
          (name, app) -> {
            if (app.state() != states.get(app)) {
              announce(app, after.get().verdictOn(name));
            }
          });
    };
  }

  private static long total(Map<String, App> apps, ToLongFunction<App> count) {
    return apps.values().stream().mapToLong(count).sum();
  }

  private Set<Publication> publications(Simulation simulation) {
    Set<Publication> all = new LinkedHashSet<>();
    if (listener.wantsNotices()) {
      simulation
          .outputs()
          .forEach((fact, apps) -> apps.forEach(app -> all.add(new Publication(app, fact))));
    }
    return all;
  }

  private void listOutputs(Set<Publication> before, Set<Publication> after) {
    list(
        Stream.concat(
                before.stream()
                    .filter(each -> !after.contains(each))
                    .map(each -> each.app + " withdraws " + each.fact),
                after.stream()
                    .filter(each -> !before.contains(each))
                    .map(each -> each.app + " publishes " + each.fact))
            .toList());
  }

  /**
   * Returns what reports the derived facts and the choices that change from now on. If a rule
   * exceeds a limit here, the summary says so and the command goes on.
   */
  private Runnable changes(Simulation simulation) {
    try {
      Supplier<List<String>> facts = simulation.watchDerived();
      AppSelection apps = AppSelection.of(simulation, Optional.empty());
      Map<Span, String> cases = apps.cases();
      return () -> {
        try {
          list(facts.get());
          list(
              apps.cases().entrySet().stream()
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

  private void announce(App app, Verdict verdict) {
    if (app.state() == App.State.SUSPENDED) {
      listener.suspended(verdict);
    } else {
      listener.notice(
          verdict.app() + (app.state() == App.State.FAILED ? " has failed" : " is running"));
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
