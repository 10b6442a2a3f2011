package coda.host.history;

import coda.vm.json.Json;
import java.util.List;

/**
 * An entry with all that led to it and followed from it.
 *
 * @param causes the newest first
 * @param effects the oldest first
 * @param dropped the ids of the causes that are no longer kept
 * @param complete false if there are more causes or effects than it has
 */
public record HistoryChain(
    HistoryEntry entry,
    List<HistoryEntry> causes,
    List<HistoryEntry> effects,
    List<Long> dropped,
    boolean complete) {
  public Json.Fields json() {
    return json -> {
      json.writeFieldName("entry");
      Json.object(json, entry.json());
      HistoryEntry.list("causes", causes)
          .and(HistoryEntry.list("effects", effects))
          .and(HistoryEntry.numbers("dropped", dropped))
          .and(Json.bool("complete", complete))
          .write(json);
    };
  }
}
