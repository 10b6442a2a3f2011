package coda.host.fleet;

import coda.vm.json.JsonValue;
import coda.vm.json.ResultJson;
import java.util.Optional;
import java.util.stream.Stream;

/** What a host reports of an order. */
public enum OrderOutcome {
  DEPLOYED,
  REMOVED,
  /** The order's {@code --where} goal does not hold on the host. */
  NOT_SELECTED,
  /** The app is not viable on the host. */
  REJECTED,
  /** The verifier reached a limit. */
  UNDECIDED,
  /** The app was deployed, and then failed. */
  FAILED,
  /** The order is not trusted, or is older than one that the host has seen. */
  REFUSED,
  /** The order could not be carried out. */
  ERROR;

  /** Returns the word for this outcome in a report. */
  public String word() {
    return ResultJson.word(this).replace('_', ' ');
  }

  /** Reads the outcome of an entry in a report. It is empty for a word that is not known. */
  public static Optional<OrderOutcome> of(JsonValue entry) {
    String word = entry.required("outcome").string();
    return Stream.of(values()).filter(each -> each.word().equals(word)).findFirst();
  }
}
