package coda.vm.runtime;

import coda.context.engine.Database;
import coda.context.syntax.Fact;
import coda.context.syntax.Predicate;
import coda.support.UndoLog;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Which app publishes which output. It keeps the union of them stated in the host's database. */
public final class Publications {
  private final Database database;
  private final NavigableMap<Fact, Set<AppInstance>> publishers = new TreeMap<>();

  /** The outputs that a simulation has from an app that is not loaded. */
  private final Set<Fact> pretended = new HashSet<>();

  private final UndoLog log = new UndoLog();

  /** For each output that was touched since the last rest, its publishers at that rest. */
  private final Map<Fact, List<String>> atLastRest = new TreeMap<>();

  /**
   * The predicates of the outputs that have come or gone, until they are {@linkplain #takeNews
   * taken}.
   */
  private final Set<Predicate> news = new HashSet<>();

  Publications(Database database) {
    this.database = database;
  }

  /** Returns each output that holds, with the names of the apps that publish it. */
  public NavigableMap<Fact, List<String>> all() {
    NavigableMap<Fact, List<String>> all = new TreeMap<>();
    Stream.concat(publishers.keySet().stream(), pretended.stream())
        .forEach(output -> all.put(output, namesOfPublishers(output)));
    return all;
  }

  /** Returns the names of the apps that publish an output, in order. */
  public List<String> namesOfPublishers(Fact output) {
    return publishersOf(output).stream().map(app -> app.definition().name()).toList();
  }

  List<AppInstance> publishersOf(Fact output) {
    return List.copyOf(publishers.getOrDefault(output, Set.of()));
  }

  /** Has an app begin (true) or cease to publish an output. */
  void set(AppInstance app, Fact output, boolean isPublished) {
    atLastRest.computeIfAbsent(output, this::namesOfPublishers);
    if (record(app, output, isPublished)) {
      log.add(() -> record(app, output, !isPublished));
      unite(output);
    }
  }

  /** Does as {@link #set} for an app that is not loaded. */
  void pretend(Fact output, boolean isPublished) {
    if (isPublished ? pretended.add(output) : pretended.remove(output)) {
      log.add(isPublished ? () -> pretended.remove(output) : () -> pretended.add(output));
      unite(output);
    }
  }

  private void unite(Fact output) {
    boolean holds = publishers.containsKey(output) || pretended.contains(output);
    if (holds ? database.tell(output) : database.retract(output)) {
      news.add(output.predicate());
    }
  }

  private boolean record(AppInstance app, Fact output, boolean isPublished) {
    if (!app.outputs.set(output, isPublished)) {
      return false;
    }
    Set<AppInstance> apps = publishers.computeIfAbsent(output, key -> AppRegistry.inTurn());
    if (isPublished) {
      apps.add(app);
    } else if (apps.remove(app) && apps.isEmpty()) {
      publishers.remove(output);
    }
    return true;
  }

  /** Takes back all that an app publishes. */
  void withdraw(AppInstance app) {
    app.published().forEach(output -> set(app, output, false));
  }

  /** Returns the predicates whose facts have changed since this was last asked. */
  Set<Predicate> takeNews() {
    Set<Predicate> taken = news.isEmpty() ? Set.of() : Set.copyOf(news);
    news.clear();
    return taken;
  }

  void forgetNews() {
    news.clear();
    atLastRest.clear();
  }

  /** Returns the net changes since this was last asked, in the order of the outputs. */
  List<OutputChange> takeChanges() {
    if (atLastRest.isEmpty()) {
      return List.of();
    }
    List<OutputChange> changes = new ArrayList<>();
    atLastRest.forEach(
        (output, before) ->
            changes.add(new OutputChange(output, before, namesOfPublishers(output))));
    atLastRest.clear();
    changes.removeIf(change -> change.before().equals(change.after()));
    return changes;
  }

  /**
   * Returns what puts the publishers back as they are now. The facts are the database's to restore.
   */
  Runnable checkpoint() {
    return log.mark();
  }
}
