package coda.host.service;

import coda.analysis.Verdict;
import coda.context.syntax.Fact;
import coda.vm.json.Json;
import coda.vm.json.ResultJson;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How an app is doing.
 *
 * @param reason one line, unless it is running
 * @param text the reason in full, as the command line would print it
 * @param errors how many run-time errors it has had
 * @param waitingEvents how many events are stored for it while it is being verified
 * @param outputs those that the host has from it
 * @param calls the functions that are prepared
 * @param proved how many things of each kind, while it is running
 * @param refusal the verdict, while it is suspended by one
 */
public record AppStatus(
    String name,
    State state,
    @Nullable String reason,
    String text,
    String digest,
    String deployed,
    long errors,
    long droppedTicks,
    long droppedEvents,
    long waitingEvents,
    List<Fact> outputs,
    List<String> calls,
    Map<Verdict.Proved, Integer> proved,
    Optional<Verdict> refusal) {
  /** Only a notification says that an app is removed. */
  public enum State {
    RUNNING,
    SUSPENDED,
    FAILED,
    /** On request. Older clients do not know this state, so the JSON calls it suspended. */
    STOPPED,
    REMOVED
  }

  public Json.Fields json() {
    return Json.string("name", name)
        .and(
            Json.string("state", ResultJson.word(state == State.STOPPED ? State.SUSPENDED : state)))
        .and(Json.string("reason", reason))
        .and(Json.string("text", text))
        .and(Json.string("sha256", digest))
        .and(Json.string("deployed", deployed))
        .and(Json.number("errors", errors))
        .and(Json.number("dropped_ticks", droppedTicks))
        .and(Json.number("dropped_events", droppedEvents))
        .and(Json.number("waiting_events", waitingEvents))
        .and(Json.strings("outputs", outputs))
        .and(Json.strings("calls", calls))
        .and(Json.bool("stopped", state == State.STOPPED))
        .and(ResultJson.proved(proved));
  }
}
