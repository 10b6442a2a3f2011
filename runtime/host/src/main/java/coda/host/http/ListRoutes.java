package coda.host.http;

import coda.host.service.ContextLists;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;

/** The requests that search the facts and the envelope, and give them a page at a time. */
final class ListRoutes {
  private static final int DEFAULT_LIMIT = 100;
  private static final int MAX_LIMIT = 100_000;

  private final ContextLists lists;

  ListRoutes(ContextLists lists) {
    this.lists = lists;
  }

  List<Route> all() {
    return List.of(
        Route.get(
            "/v1/facts",
            this::facts,
            "app",
            "kind",
            "predicates",
            "about",
            "search",
            "offset",
            "limit"),
        Route.get("/v1/envelope", this::envelope, "about", "search", "offset", "limit"));
  }

  private CompletableFuture<Reply> facts(ApiRequest call) {
    Set<ContextLists.Kind> kinds =
        call.parameter("kind", "stated|derived|output", "stated, derived or output")
            .map(word -> Set.of(ContextLists.Kind.valueOf(word.toUpperCase(Locale.ROOT))))
            .orElse(Set.of(ContextLists.Kind.values()));
    ContextLists.Page page = pageOf(call);
    return lists
        .facts(ContextRoutes.appOf(call), kinds, filterOf(call))
        .thenApply(list -> Reply.json(ContextJson.of(list, page)));
  }

  private CompletableFuture<Reply> envelope(ApiRequest call) {
    return lists
        .envelope(filterOf(call), pageOf(call))
        .thenApply(found -> Reply.json(json -> ContextJson.of(found).write(json)));
  }

  private static ContextLists.Filter filterOf(ApiRequest call) {
    return new ContextLists.Filter(
        Set.copyOf(
            split(call.parameter("predicates", ".*", "names with commas between them"), ",")),
        call.parameter("about", "(?s).*", "a value").orElse(null),
        split(call.parameter("search", "(?s).{0,200}", "up to 200 characters"), "\\s"));
  }

  private static List<String> split(Optional<String> text, String separator) {
    return text.stream()
        .flatMap(Pattern.compile(separator)::splitAsStream)
        .filter(part -> !part.isEmpty())
        .toList();
  }

  private static ContextLists.Page pageOf(ApiRequest call) {
    return new ContextLists.Page(
        call.parameter("offset", "\\d{1,9}", "a whole number").map(Integer::valueOf).orElse(0),
        call.parameter("limit", "\\d{1,5}|" + MAX_LIMIT, "a whole number up to " + MAX_LIMIT)
            .map(Integer::valueOf)
            .orElse(DEFAULT_LIMIT));
  }
}
