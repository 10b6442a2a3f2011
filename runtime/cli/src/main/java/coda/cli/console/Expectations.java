package coda.cli.console;

import coda.analysis.Failure;
import coda.context.Diagnostic;
import coda.context.Span;
import coda.support.Escapes;
import coda.support.Prose;
import coda.vm.App;
import coda.vm.Event;
import coda.vm.Simulation;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Checks {@code expect} commands, and keeps what the app has printed and emitted for them. */
final class Expectations {
  /**
   * Of what no {@code expect output} has looked at, at least this many of the last characters are
   * kept.
   */
  private static final int KEPT = 1 << 22;

  /** A checkpoint shares this, so it is only ever added to or replaced. */
  private StringBuilder printed = new StringBuilder();

  /** What follows {@code output} unless that is the name of a predicate. */
  static final String BEFORE_TEXT = "\\s+[^\\s,(.%=<>!].*";

  private static final int KEPT_EVENTS = 100_000;

  /**
   * The events after the one that an {@code expect emitted} last found. A checkpoint shares this
   * too.
   */
  private List<Event> emitted = new ArrayList<>();

  void record(String text) {
    printed =
        printed.length() > 2 * KEPT
            ? new StringBuilder(printed.substring(printed.length() - KEPT))
            : printed;
    printed.append(text);
  }

  void record(Event event) {
    emitted =
        emitted.size() > 2 * KEPT_EVENTS
            ? new ArrayList<>(emitted.subList(KEPT_EVENTS, emitted.size()))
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

  /** Returns how the rest of a line fails, if it does. */
  Optional<Diagnostic> check(CommandScanner line, Simulation simulation, Supplier<Span> goal) {
    Span place = line.whole();
    if (line.keyword("output", BEFORE_TEXT)) {
      return output(line.string(), place);
    }
    if (line.keyword("emitted", "\\s+\\p{L}.*")) {
      Span name = line.event();
      return emitted(
          simulation.pattern(
              name, line.isDone() ? Optional.empty() : Optional.of(line.rest()), line::endAt),
          place);
    }
    for (App.State state : List.of(App.State.RUNNING, App.State.SUSPENDED)) {
      if (line.lastWord(word(state))) {
        return state(state, simulation.app(), place);
      }
    }
    return simulation
        .refute(goal.get())
        .map(
            reason ->
                failure(
                    place, "this does not hold: " + reason, "`why` with the same goal shows more"));
  }

  private Optional<Diagnostic> emitted(Predicate<Event> wanted, Span place) {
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

  Optional<Diagnostic> output(String wanted, Span place) {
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

  private static Optional<Diagnostic> state(App.State wanted, Optional<App> app, Span place) {
    if (app.isEmpty()) {
      return Optional.of(failure(place, "no app is loaded", "`load` one first"));
    }
    Diagnostic failure =
        failure(
            place,
            "the app is " + word(app.get().state()) + ", and not " + word(wanted),
            "a change outside the envelope suspends an app for as long as it is not viable");
    for (Failure reason : app.get().verdict().failures()) {
      failure = failure.withNote(reason.span(), reason.message());
    }
    return app.get().state() == wanted ? Optional.empty() : Optional.of(failure);
  }

  static String word(App.State state) {
    return state.name().toLowerCase(Locale.ROOT);
  }

  static Diagnostic failure(Span place, String message, String help) {
    return Diagnostic.error("expect", place, message, help);
  }
}
