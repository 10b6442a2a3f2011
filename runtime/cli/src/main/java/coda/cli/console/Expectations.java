package coda.cli.console;

import coda.analysis.Failure;
import coda.context.Diagnostic;
import coda.context.Span;
import coda.support.Escapes;
import coda.support.Prose;
import coda.vm.App;
import coda.vm.Event;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Buffers what the app prints and emits, and checks {@code expect} commands against it. Each check
 * returns its failure, if it fails.
 */
final class Expectations {
  /** At least this many of the latest characters are buffered. */
  private static final int BUFFERED_CHARACTERS = 1 << 22;

  /**
   * The output since the last check. Checkpoints share the buffer, so it may be appended to or
   * replaced, but not cleared.
   */
  private StringBuilder printed = new StringBuilder();

  private static final int BUFFERED_EVENTS = 100_000;

  /**
   * The events after the one that an {@code expect emitted} last found. A checkpoint shares this
   * too.
   */
  private List<Event> emitted = new ArrayList<>();

  void record(String text) {
    printed =
        printed.length() > 2 * BUFFERED_CHARACTERS
            ? new StringBuilder(printed.substring(printed.length() - BUFFERED_CHARACTERS))
            : printed;
    printed.append(text);
  }

  void record(Event event) {
    emitted =
        emitted.size() > 2 * BUFFERED_EVENTS
            ? new ArrayList<>(emitted.subList(BUFFERED_EVENTS, emitted.size()))
            : emitted;
    emitted.add(event);
  }

  /** Returns where the app is to print. */
  Appendable recording(Consumer<String> echo) {
    return new Writer() {
      @Override
      public void write(char[] text, int offset, int length) {
        String more = new String(text, offset, length);
        record(more);
        echo.accept(more);
      }

      @Override
      public void flush() {}

      @Override
      public void close() {}
    };
  }

  Runnable checkpoint() {
    StringBuilder before = printed;
    int length = before.length();
    List<Event> events = emitted;
    int count = events.size();
    return () -> {
      emitted = events;
      emitted.subList(count, emitted.size()).clear();
      printed = before;
      printed.setLength(length);
    };
  }

  /** Looks for a matching event, and consumes the events up to it. */
  Optional<Diagnostic> checkEmitted(Predicate<Event> wanted, Span place) {
    List<Event> events = emitted;
    OptionalInt found =
        IntStream.range(0, events.size()).filter(i -> wanted.test(events.get(i))).findFirst();
    if (found.isPresent()) {
      emitted = new ArrayList<>(events.subList(found.getAsInt() + 1, events.size()));
      return Optional.empty();
    }
    List<String> shown =
        events.stream()
            .map(event -> event.name() + " " + Prose.shortened(event.json(), 200))
            .toList();
    return Optional.of(
        failure(
            place,
            "the app has emitted "
                + (shown.isEmpty() ? "nothing" : Prose.abridged(shown, 3, "and"))
                + ", and not this",
            "each `expect emitted` looks at the events after the one that was last found"));
  }

  /** Looks for a text in the output, and consumes all of the output. */
  Optional<Diagnostic> checkOutput(String wanted, Span place) {
    String actual = printed.toString();
    printed = new StringBuilder();
    String shown = actual.length() > 300 ? "…" + actual.substring(actual.length() - 300) : actual;
    return actual.contains(wanted)
        ? Optional.empty()
        : Optional.of(
            failure(
                place,
                "the app has printed "
                    + (actual.isEmpty() ? "nothing" : Escapes.quoted(shown))
                    + ", and not this",
                "each `expect output` looks for its text in what was printed since the one before"));
  }

  /** Checks that each of some apps is in a state. */
  static Optional<Diagnostic> checkState(App.State wanted, Map<String, App> apps, Span place) {
    if (apps.isEmpty()) {
      return Optional.of(failure(place, "no app is loaded", "`load` one first"));
    }
    return apps.entrySet().stream()
        .filter(app -> app.getValue().state() != wanted)
        .findFirst()
        .map(
            app ->
                stateFailure(
                    apps.size() == 1 ? "the app" : app.getKey(), app.getValue(), wanted, place));
  }

  private static Diagnostic stateFailure(String name, App app, App.State wanted, Span place) {
    Diagnostic failure =
        failure(
            place,
            name + " is " + word(app.state()) + ", and not " + word(wanted),
            "a change outside the envelope suspends an app for as long as it is not viable");
    for (Failure reason : app.verdict().failures()) {
      failure = failure.withNote(reason.span(), reason.message());
    }
    return failure;
  }

  static String word(App.State state) {
    return state.name().toLowerCase(Locale.ROOT);
  }

  static Diagnostic failure(Span place, String message, String help) {
    return Diagnostic.error("expect", place, message, help);
  }

  static Diagnostic goalFailure(Span place, String detail) {
    return failure(place, "this does not hold" + detail, "`why` with the same goal shows more");
  }
}
