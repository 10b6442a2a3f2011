package coda.host.history;

import coda.context.host.HostContext;
import coda.context.syntax.Predicate;
import coda.host.store.Store;
import coda.support.Prose;
import coda.vm.runtime.AppInstance;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What has put each app's verdict in doubt. That is the cause of its next suspension or resumption,
 * which may come many steps later. The cause of a suspension is stored, and outlasts a restart.
 */
final class Doubts {
  /** With an app's name after it, the setting that has a line of ids and then their text. */
  private static final String SETTING = "suspended-by:";

  private static final int MAX_CAUSES = 20;

  /** Some entries, and what they say in one line. */
  record Doubt(List<Draft> causes, String text) {}

  private final Store store;
  private final Map<String, Doubt> byApp = new HashMap<>();

  Doubts(Store store) {
    this.store = store;
    store.settings(SETTING).forEach(this::restore);
  }

  private void restore(String app, String setting) {
    String[] lines = setting.split("\n", 2);
    if (lines.length == 2 && lines[0].matches("\\d{1,18}( \\d{1,18})*")) {
      List<Draft> causes =
          Arrays.stream(lines[0].split(" ", -1))
              .map(id -> Draft.stored(Long.parseLong(id)))
              .toList();
      byApp.put(app, new Doubt(causes, lines[1]));
    }
  }

  /** Of a change that has left the envelope, returns the entries that bear most on an app. */
  static List<Draft> narrowed(List<Draft> change, AppInstance app) {
    HostContext host = app.host().context();
    Set<Predicate> read = host.database().rules().beneath(app.definition().context().system());
    List<Draft> outside =
        preferring(
            change, entry -> entry.body.facts().anyMatch(fact -> !host.envelope().covers(fact)));
    return preferring(
        outside, entry -> entry.body.facts().anyMatch(fact -> read.contains(fact.predicate())));
  }

  private static List<Draft> preferring(
      List<Draft> entries, java.util.function.Predicate<Draft> test) {
    List<Draft> better = entries.stream().filter(test).toList();
    return better.isEmpty() ? entries : better;
  }

  void raise(String app, List<Draft> causes) {
    List<String> texts = causes.stream().map(entry -> entry.body.text()).toList();
    byApp.put(
        app,
        new Doubt(causes.stream().limit(MAX_CAUSES).toList(), Prose.abridged(texts, 3, "and")));
  }

  Optional<Doubt> about(String app) {
    return Optional.ofNullable(byApp.get(app));
  }

  /** Stores the doubt for which an app is suspended. Its entries must have been written. */
  void store(String app, Doubt doubt) {
    String ids =
        doubt.causes.stream()
            .map(entry -> Long.toString(entry.id()))
            .collect(Collectors.joining(" "));
    store.set(SETTING + app, ids + "\n" + doubt.text);
  }

  void clear(String app) {
    if (byApp.remove(app) != null) {
      store.set(SETTING + app, null);
    }
  }
}
