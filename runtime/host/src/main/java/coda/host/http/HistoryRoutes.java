package coda.host.http;

import coda.context.Source;
import coda.host.history.EntryKind;
import coda.host.history.FactPattern;
import coda.host.history.HistoryChain;
import coda.host.history.HistoryReader;
import coda.host.service.HostHistory;
import coda.support.Prose;
import coda.support.text.Cursor;
import coda.support.text.Durations;
import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** The requests about what has happened, and why. */
final class HistoryRoutes {
  private static final List<String> KINDS =
      Arrays.stream(EntryKind.values()).map(kind -> kind.word).toList();
  private static final String DURATION = "\\d{1,9}(\\.\\d{1,3})?(ms|s|m|h|d)";
  private static final String A_TIME =
      "a time such as 2026-01-05T03:12:00Z, or how long ago, such as 12h";

  private final HostHistory history;

  HistoryRoutes(HostHistory history) {
    this.history = history;
  }

  List<Route> all() {
    return List.of(
        Route.get(
            "/v1/history", this::page, "kind", "app", "about", "since", "until", "before", "limit"),
        Route.get("/v1/history/why", this::why, "fact", "app", "until"),
        Route.get("/v1/history/series", this::series, "fact", "app", "since", "until", "points"),
        Route.get("/v1/history/:name", this::entry));
  }

  private CompletableFuture<Reply> page(ApiRequest call) {
    String kind = "(" + String.join("|", KINDS) + ")";
    List<EntryKind> kinds =
        call
            .parameter(
                "kind",
                kind + "(," + kind + "){0,20}",
                Prose.list(KINDS, "or") + ", with commas between")
            .stream()
            .flatMap(words -> Arrays.stream(words.split(",", -1)))
            .map(word -> EntryKind.valueOf(word.toUpperCase(Locale.ROOT)))
            .toList();
    String app = appOf(call);
    String about =
        call.parameter("about", ".{1,4096}", "a name or a fact").map(String::strip).orElse(null);
    ToLongFunction<HistoryReader> since = time(call, "since", Long.MIN_VALUE);
    ToLongFunction<HistoryReader> until = time(call, "until", Long.MAX_VALUE);
    long before =
        call.parameter("before", "\\d{1,18}", "the id of an entry")
            .map(Long::valueOf)
            .orElse(Long.MAX_VALUE);
    int limit = number(call, "limit", 1, 1000, 100);
    return history
        .read(
            reader ->
                reader.page(
                    new HistoryReader.Filter(
                        kinds, app, about, since.applyAsLong(reader), until.applyAsLong(reader)),
                    before,
                    limit))
        .thenApply(page -> Reply.json(page.json()));
  }

  private CompletableFuture<Reply> why(ApiRequest call) {
    FactPattern fact = factOf(call);
    String app = appOf(call);
    ToLongFunction<HistoryReader> until = time(call, "until", Long.MAX_VALUE);
    return history
        .read(
            reader ->
                reader
                    .why(fact, app, until.applyAsLong(reader))
                    .map(reader::chain)
                    .orElseThrow(
                        () ->
                            new Problem(
                                404,
                                "the history does not say when "
                                    + Prose.shortened(fact.toString(), 200)
                                    + " came to hold; it may never have held, be older than the history, or follow from the passing of time")))
        .thenApply(HistoryRoutes::reply);
  }

  private CompletableFuture<Reply> entry(ApiRequest call) {
    long id = call.name().matches("\\d{1,18}") ? Long.parseLong(call.name()) : 0;
    String name = Prose.shortened(call.name(), 40);
    return history
        .read(
            reader ->
                reader
                    .chain(id)
                    .orElseThrow(
                        () ->
                            new Problem(
                                404,
                                reader.hasIssued(id)
                                    ? "entry "
                                        + name
                                        + " has been dropped, to make room for newer ones"
                                    : "the history has no entry " + name)))
        .thenApply(HistoryRoutes::reply);
  }

  private static Reply reply(HistoryChain chain) {
    return Reply.json(chain.json());
  }

  private CompletableFuture<Reply> series(ApiRequest call) {
    FactPattern fact = factOf(call);
    String app = appOf(call);
    ToLongFunction<HistoryReader> since = time(call, "since", Long.MIN_VALUE);
    ToLongFunction<HistoryReader> until = time(call, "until", Long.MAX_VALUE);
    int points = number(call, "points", 4, 5000, 500);
    return history
        .read(
            reader ->
                reader.series(fact, app, since.applyAsLong(reader), until.applyAsLong(reader)))
        .thenApply(series -> Reply.json(series.json(points)));
  }

  private static @Nullable String appOf(ApiRequest call) {
    return call.parameter("app", ".+", "the name of an app").orElse(null);
  }

  private static FactPattern factOf(ApiRequest call) {
    return FactPattern.parse(
        call.parameter("fact", ".{1,4096}", "a fact, such as celsius(hall, _)")
            .orElseThrow(() -> new Problem(400, "the parameter fact is missing")));
  }

  private static int number(ApiRequest call, String name, int least, int most, int usual) {
    String expected = "a number from " + least + " to " + most;
    int number = call.parameter(name, "\\d{1,9}", expected).map(Integer::valueOf).orElse(usual);
    if (number < least || number > most) {
      throw new Problem(400, "the parameter " + name + " takes " + expected);
    }
    return number;
  }

  /** Returns what gives a time in milliseconds since 1970, which may depend on the host's clock. */
  private static ToLongFunction<HistoryReader> time(ApiRequest call, String name, long usual) {
    String text = call.parameter(name, ".+", A_TIME).orElse("");
    if (text.matches(DURATION)) {
      long ago = Durations.read(new Cursor(new Source("<" + name + ">", text), 0)).toMillis();
      return reader -> reader.now().toEpochMilli() - ago;
    }
    try {
      long time = text.isEmpty() ? usual : OffsetDateTime.parse(text).toInstant().toEpochMilli();
      return reader -> time;
    } catch (DateTimeException | ArithmeticException e) {
      throw new Problem(400, "the parameter " + name + " takes " + A_TIME);
    }
  }
}
