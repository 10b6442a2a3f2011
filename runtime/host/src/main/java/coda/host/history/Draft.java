package coda.host.history;

import coda.context.syntax.Fact;
import coda.host.store.HistoryTable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An entry while its step is under way, and afterwards a reference to it. It gets an id only when
 * it is written, so a cause that is known late still comes before its effect. A draft that is
 * neither written nor named as a cause leaves no trace.
 */
final class Draft {
  private static final int MAX_CAUSES = 20;

  final EntryKind kind;
  final String app;
  final EntryBody body = new EntryBody();
  private final String topic;
  private final long time;
  private final List<Draft> causes = new ArrayList<>(0);
  private long id;

  /**
   * Creates a draft.
   *
   * @param app empty if it has none
   * @param topic names the entries of this kind and app that compete with it for room
   */
  Draft(EntryKind kind, String app, String topic, long time) {
    this.kind = kind;
    this.app = app;
    this.topic = topic;
    this.time = time;
  }

  /** Returns a reference to an entry of an earlier run. */
  static Draft stored(long id) {
    return stored(id, "");
  }

  static Draft stored(long id, String app) {
    Draft draft = new Draft(EntryKind.CHANGE, app, "", 0);
    draft.id = id;
    return draft;
  }

  long id() {
    return id;
  }

  Draft with(String field, String value) {
    body.details().put(field, value);
    return this;
  }

  Draft saying(String text) {
    return with(EntryBody.TEXT, text);
  }

  Draft from(EntrySource source) {
    return with("source", source.word);
  }

  Draft changing(Fact fact, boolean holds) {
    (holds ? body.told() : body.retracted()).add(fact);
    return this;
  }

  Draft mentioning(Fact fact) {
    body.mentioned().add(fact);
    return this;
  }

  /** Adds causes, of which it keeps the first few. */
  Draft causedBy(Collection<Draft> more) {
    for (Draft cause : more) {
      if (causes.size() < MAX_CAUSES && !causes.contains(cause)) {
        causes.add(cause);
      }
    }
    return this;
  }

  /** Adds it to a table, after those of its causes that are not there yet. */
  void writeTo(HistoryTable table) {
    Deque<Draft> path = new ArrayDeque<>(2);
    path.push(this);
    while (id == 0) {
      Draft last = path.element();
      Draft unwritten = last.unwrittenCause();
      if (unwritten == null) {
        path.pop().append(table);
      } else if (path.contains(unwritten)) {
        last.causes.remove(unwritten);
      } else {
        path.push(unwritten);
      }
    }
  }

  private @Nullable Draft unwrittenCause() {
    for (Draft cause : causes) {
      if (cause.id == 0) {
        return cause;
      }
    }
    return null;
  }

  private void append(HistoryTable table) {
    id = table.lastId() + 1;
    List<Long> ids =
        causes.isEmpty() ? List.of() : causes.stream().map(Draft::id).distinct().sorted().toList();
    table.add(
        new HistoryTable.Row(
            id,
            time,
            kind.word,
            app,
            kind.word + " " + app + " " + topic + ".",
            ids,
            body.write()));
    causes.clear();
    if (kind.needsCommit()) {
      table.flush();
    }
  }
}
