package coda.cli.remote;

import coda.support.Escapes;
import coda.support.Prose;
import coda.vm.json.JsonValue;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Writes the entries of a host's history for people, with times in the local zone. */
public final class HistoryText {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT)
          .withZone(ZoneId.systemDefault());
  private static final int MAX_INDENT = 12;

  private HistoryText() {}

  /** Returns a table of some entries, in their order. */
  public static String table(List<JsonValue> entries) {
    List<List<String>> rows =
        new ArrayList<>(List.of(List.of("id", "time", "kind", "by", "because", "what")));
    for (JsonValue entry : entries) {
      List<String> causes = causesOf(entry).stream().map(Object::toString).toList();
      rows.add(
          List.of(
              Long.toString(idOf(entry)),
              timeOf(entry),
              entry.required("kind").string(),
              agentOf(entry),
              causes.size() > 3 ? causes.get(0) + ", …" : String.join(", ", causes),
              Escapes.visible(textOf(entry))));
    }
    return Prose.table(rows);
  }

  /** Returns an entry with the tree of its causes, and then a table of its effects. */
  public static String chain(JsonValue chain) {
    Map<Long, JsonValue> causes = new HashMap<>();
    chain.items("causes").forEach(cause -> causes.put(idOf(cause), cause));
    Set<Long> dropped = new HashSet<>();
    chain.items("dropped").forEach(id -> dropped.add(id.whole()));
    StringBuilder text = new StringBuilder(line(chain.required("entry")));
    new CauseTree(causes, dropped, new HashSet<>(), text).write(chain.required("entry"), 1);
    if (!chain.items("effects").isEmpty()) {
      text.append("\nit led to:\n").append(table(chain.items("effects")));
    }
    if (chain.required("complete").span().text().equals("false")) {
      text.append("\nthere is more; ask why of the farthest entry to go on\n");
    }
    return text.toString();
  }

  private record CauseTree(
      Map<Long, JsonValue> entries, Set<Long> dropped, Set<Long> shown, StringBuilder text) {
    void write(JsonValue effect, int depth) {
      for (long id : causesOf(effect)) {
        JsonValue cause = entries.get(id);
        text.append("  ".repeat(Math.min(depth, MAX_INDENT))).append("because ");
        if (cause == null) {
          text.append(
              "of entry " + id + (dropped.contains(id) ? ", which has been dropped\n" : "\n"));
        } else if (shown.add(id)) {
          text.append(line(cause));
          write(cause, depth + 1);
        } else {
          text.append("of entry " + id + ", shown above\n");
        }
      }
    }
  }

  private static String line(JsonValue entry) {
    String agent = agentOf(entry);
    return Escapes.visible(
            textOf(entry)
                + "   % "
                + entry.required("kind").string()
                + " "
                + idOf(entry)
                + (agent.isEmpty() ? "" : ", by " + agent)
                + ", at "
                + timeOf(entry))
        + "\n";
  }

  private static String textOf(JsonValue entry) {
    return entry.required("text").string()
        + entry.string("place").map(place -> " (" + place + ")").orElse("")
        + entry.string("reason").map(reason -> ": " + reason).orElse("");
  }

  /** Returns the app that did it or, if it came from outside, its source. */
  private static String agentOf(JsonValue entry) {
    return entry
        .string("source")
        .filter(source -> source.equals("api") || source.equals("device"))
        .or(() -> entry.string("app"))
        .or(() -> entry.string("source"))
        .orElse("");
  }

  private static long idOf(JsonValue entry) {
    return entry.required("id").whole();
  }

  private static String timeOf(JsonValue entry) {
    return TIME.format(Instant.parse(entry.required("time").string()));
  }

  private static List<Long> causesOf(JsonValue entry) {
    return entry.items("causes").stream().map(JsonValue::whole).toList();
  }
}
