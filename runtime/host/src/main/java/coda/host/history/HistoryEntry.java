package coda.host.history;

import coda.host.store.HistoryTable;
import coda.vm.json.Json;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** One thing that has happened, as it is read from the store. */
public final class HistoryEntry {
  final HistoryTable.Row row;
  final EntryBody body;

  HistoryEntry(HistoryTable.Row row) {
    this.row = row;
    this.body = EntryBody.read(row.body());
  }

  public long id() {
    return row.id();
  }

  public List<Long> causes() {
    return row.causes();
  }

  public Json.Fields json() {
    return json -> {
      json.writeNumberField("id", id());
      json.writeStringField("time", Instant.ofEpochMilli(row.time()).toString());
      json.writeStringField("kind", row.kind());
      json.writeStringField(EntryBody.TEXT, body.text());
      if (!row.app().isEmpty()) {
        json.writeStringField("app", row.app());
      }
      for (Map.Entry<String, String> detail : body.details().entrySet()) {
        if (!detail.getKey().equals(EntryBody.TEXT)) {
          json.writeStringField(detail.getKey(), detail.getValue());
        }
      }
      if (!body.told().isEmpty() || !body.retracted().isEmpty()) {
        Json.strings("told", body.told())
            .and(Json.strings("retracted", body.retracted()))
            .write(json);
      }
      numbers("causes", causes()).write(json);
    };
  }

  static Json.Fields list(String field, List<HistoryEntry> entries) {
    return Json.objects(field, entries.stream().map(HistoryEntry::json).toList());
  }

  static Json.Fields numbers(String field, List<Long> ids) {
    return json -> {
      json.writeFieldName(field);
      json.writeArray(ids.stream().mapToLong(id -> id).toArray(), 0, ids.size());
    };
  }

  @Override
  public String toString() {
    return row.kind() + ": " + body.text();
  }
}
