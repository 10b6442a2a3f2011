package coda.host.history;

import coda.vm.json.Json;
import java.time.Instant;
import java.util.List;

/**
 * Some entries, the newest first.
 *
 * @param hasMore whether older entries pass the same filter
 */
public record HistoryPage(List<HistoryEntry> entries, boolean hasMore, Instant now) {
  public Json.Fields json() {
    Json.Fields fields =
        HistoryEntry.list("entries", entries).and(Json.string("now", now.toString()));
    return hasMore ? fields.and(Json.number("next", entries.get(entries.size() - 1).id())) : fields;
  }
}
