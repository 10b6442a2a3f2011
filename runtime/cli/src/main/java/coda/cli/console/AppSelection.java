package coda.cli.console;

import static java.util.stream.Collectors.joining;

import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.syntax.Predicate;
import coda.support.Escapes;
import coda.support.Prose;
import coda.support.Spelling;
import coda.support.text.SourceFiles;
import coda.vm.App;
import coda.vm.simulation.Simulation;
import coda.vm.simulation.Viewpoint;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;

/**
 * The apps that a command is for: the one that it names, none if it names the host, or else all.
 */
record AppSelection(Simulation simulation, NavigableMap<String, App> apps) {
  /** Throws {@link DiagnosticException} if no app has the name. An app may be called `host`. */
  static AppSelection of(Simulation simulation, Optional<Span> written) {
    NavigableMap<String, App> all = simulation.apps();
    if (written.isEmpty()) {
      return new AppSelection(simulation, all);
    }
    String text = written.get().text();
    String name = all.containsKey(text) ? text : SourceFiles.appNameOf(text);
    if (!all.containsKey(name) && !text.equals("host")) {
      throw ConsoleSession.error(
          written.get(),
          "no app of this name is loaded",
          all.isEmpty()
              ? "`load` one first"
              : Spelling.suggest(name, all.keySet(), "write " + quoted(all.keySet(), "or")));
    }
    return new AppSelection(simulation, all.subMap(name, true, name, true));
  }

  /** Returns the name of the one app that a command needs. */
  String name(Span line) {
    if (apps.isEmpty()) {
      throw ConsoleSession.error(line, "no app is loaded", "`load` one first");
    }
    if (apps.size() > 1) {
      throw ambiguous(line, "this is for one app, and several are loaded", apps.keySet());
    }
    return apps.firstKey();
  }

  /** Returns the viewpoint of the one app, or of the host if there is none. */
  Viewpoint single(Span line) {
    return apps.isEmpty() ? simulation.ofHost() : simulation.ofApp(name(line));
  }

  /** Among several apps, a goal is the host's, unless it has predicates that only an app knows. */
  Viewpoint knowing(Span goal) {
    if (apps.size() <= 1) {
      return single(goal);
    }
    Set<Predicate> unknown = simulation.ofHost().unknownIn(goal);
    return ownerOf(unknown, goal).orElseGet(simulation::ofHost);
  }

  /** Returns the viewpoint of the app whose own facts a change names. */
  Viewpoint owning(Span facts) {
    return apps.size() <= 1
        ? single(facts)
        : ownerOf(simulation.ofHost().predicatesIn(facts), facts).orElseGet(() -> single(facts));
  }

  private Optional<Viewpoint> ownerOf(Set<Predicate> predicates, Span text) {
    List<String> owners =
        apps.keySet().stream()
            .filter(name -> predicates.stream().anyMatch(simulation.ofApp(name)::owns))
            .toList();
    if (owners.size() > 1) {
      throw ambiguous(
          text,
          "this names facts of " + quoted(owners, "and") + ", and each app has its own",
          owners);
    }
    return owners.stream().findFirst().map(simulation::ofApp);
  }

  private static DiagnosticException ambiguous(
      Span place, String message, Collection<String> names) {
    return ConsoleSession.error(
        place, message, "start the line with, say, `in " + names.iterator().next() + "`");
  }

  private static String quoted(Collection<String> names, String conjunction) {
    return Prose.abridged(names.stream().map(name -> "`" + name + "`").toList(), 5, conjunction);
  }

  /** Lists the facts of the host, and then those of each app. */
  String facts() {
    boolean several = simulation.apps().size() > 1;
    return "% host\n"
        + simulation.ofHost().ownFacts()
        + apps.keySet().stream()
            .map(
                name ->
                    "% app"
                        + (several ? " " + Escapes.visible(name) : "")
                        + "\n"
                        + simulation.ofApp(name).ownFacts())
            .collect(joining());
  }

  /**
   * Lists the outputs that these apps publish, or all for the host, each with all its publishers.
   */
  String outputs() {
    boolean all = apps.isEmpty() || apps.size() == simulation.apps().size();
    return simulation.outputs().entrySet().stream()
        .filter(output -> all || output.getValue().stream().anyMatch(apps::containsKey))
        .map(
            output ->
                Escapes.visible(
                        output.getKey()
                            + ".   % "
                            + (output.getValue().isEmpty()
                                ? "pretended"
                                : String.join(", ", output.getValue())))
                    + "\n")
        .collect(joining());
  }

  /** Returns each dispatch, with the case that it would take now. */
  Map<Span, String> cases() {
    Map<Span, String> cases = new LinkedHashMap<>();
    apps.keySet().forEach(name -> cases.putAll(simulation.ofApp(name).cases()));
    return cases;
  }
}
