package coda.host.http;

import coda.analysis.Failure;
import coda.context.Span;
import coda.vm.json.Json;
import coda.vm.json.ResultJson;

/**
 * A failure as the API gives it: what {@code coda verify} prints, and what a page needs to show it.
 */
final class FailureJson {
  /** How much of a long line is given on each side of the start of a place. */
  private static final int CONTEXT_CHARS = 160;

  private FailureJson() {}

  static Json.Fields of(Failure failure) {
    return ResultJson.of(failure)
        .and(source(failure.span()))
        .and(Json.strings("facts", failure.timeline().facts()))
        .and(
            Json.objects(
                "changes",
                failure.timeline().changes().stream()
                    .map(
                        change ->
                            Json.strings("gone", change.gone())
                                .and(Json.strings("come", change.come())))
                    .toList()))
        .and(
            json -> {
              json.writeFieldName("folded");
              json.writeArray(
                  failure.folded().stream().mapToInt(Integer::intValue).toArray(),
                  0,
                  failure.folded().size());
            });
  }

  /** The first line of a place, in three parts. */
  private static Json.Fields source(Span place) {
    String text = place.source().text();
    int start = place.start();
    int lineStart = text.lastIndexOf('\n', start - 1) + 1;
    int newline = text.indexOf('\n', start);
    int lineEnd = newline < 0 ? text.length() : newline;
    int from = Math.max(lineStart, start - CONTEXT_CHARS);
    int to = Math.min(lineEnd, start + CONTEXT_CHARS);
    int end = Math.min(place.end(), to);
    return json -> {
      json.writeFieldName("source");
      Json.object(
          json,
          Json.string("before", (from > lineStart ? "…" : "") + text.substring(from, start))
              .and(Json.string("marked", text.substring(start, end)))
              .and(
                  Json.string(
                      "after",
                      text.substring(end, to).stripTrailing() + (to < lineEnd ? "…" : ""))));
    };
  }
}
