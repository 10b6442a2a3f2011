package coda.host.service;

import static org.assertj.core.api.Assertions.assertThat;

import coda.host.service.ContextLists.Filter;
import coda.host.service.ContextLists.Kind;
import coda.host.service.ContextLists.Page;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ContextListsTest {
  private static final String HOST =
      """
      room(hall). room("Big hall"). warm(attic).
      warm(R) :- celsius(R, T), T > 15.
      frost :- celsius(_, T), T < 0.
      oneof celsius(R, 20..30) :- room(R).
      volatile guest(_).
      output lamp(on).
      """;
  private static final Set<Kind> ALL = Set.of(Kind.values());
  private static final Filter ANY = new Filter(Set.of(), null, List.of());

  @TempDir Path data;

  @Test
  void listsEachKindOfFact() throws IOException {
    try (TestService host = new TestService(data, HOST).start()) {
      host.deploy("light", "context { output lamp(string). wanted. lamp(on) :- wanted. }");
      ContextLists lists = host.engine.lists;
      assertThat(
              shown(
                  lists
                      .facts(null, ALL, new Filter(Set.of("warm", "lamp"), null, List.of()))
                      .join()))
          .containsExactly(
              "warm(attic) STATED []",
              "lamp(on) OUTPUT [light]",
              "warm(\"Big hall\") DERIVED []",
              "warm(hall) DERIVED []");
      assertThat(lists.facts(null, ALL, ANY).join().absent()).containsExactly("frost");
      assertThat(shown(lists.facts("light", ALL, ANY).join()))
          .containsExactly("wanted STATED []", "lamp(on) OUTPUT [light]");
      assertThat(
              shown(
                  lists
                      .facts(null, Set.of(Kind.DERIVED), new Filter(Set.of(), "hall", List.of()))
                      .join()))
          .containsExactly("warm(hall) DERIVED []");
      assertThat(
              shown(
                  lists
                      .facts(null, ALL, new Filter(Set.of(), null, List.of("big", "ROOM")))
                      .join()))
          .containsExactly("room(\"Big hall\") STATED []");
    }
  }

  @Test
  void pagesTheEnvelopeWithItsStrayValuesAndWithoutOutputs() throws IOException {
    try (TestService host = new TestService(data, HOST).start()) {
      host.change(List.of(), List.of("celsius(hall, 99)", "guest(ada)"));
      ContextLists.Declarations last = host.engine.lists.envelope(ANY, new Page(2, 5)).join();
      assertThat(last.total()).isEqualTo(3);
      assertThat(last.stated()).hasToString("[guest(ada)]");
      assertThat(
              host.engine
                  .lists
                  .envelope(new Filter(Set.of(), "hall", List.of()), new Page(0, 5))
                  .join()
                  .page())
          .singleElement()
          .satisfies(
              oneOf ->
                  assertThat(oneOf.members())
                      .hasToString("[celsius(hall, 20..30), celsius(hall, 99)]"));
    }
  }

  private static List<String> shown(ContextLists.FactList list) {
    return list.entries().stream()
        .map(entry -> entry.fact() + " " + entry.kind() + " " + entry.apps())
        .toList();
  }
}
