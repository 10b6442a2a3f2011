package coda.cli.console;

import coda.analysis.Failure;
import coda.context.Diagnostic;
import coda.context.Span;
import coda.context.support.Escapes;
import coda.vm.App;
import coda.vm.Simulation;
import java.io.Writer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Checks {@code expect} commands, and keeps what the app has printed for them. */
final class Expectations {
  /**
   * Of what no {@code expect output} has looked at, at least this many of the last characters are
   * kept.
   */
  private static final int KEPT = 1 << 22;

  /** A checkpoint shares this, so it is only ever added to or replaced. */
  private StringBuilder printed = new StringBuilder();

  /** Returns where the app is to print. */
  Appendable recording(Consumer<String> echo) {
    return new Writer() {
      @Override
      public void write(char[] text, int offset, int length) {
        printed =
            printed.length() > 2 * KEPT
                ? new StringBuilder(printed.substring(printed.length() - KEPT))
                : printed;
        printed.append(text, offset, length);
        echo.accept(new String(text, offset, length));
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
    return () -> {
      printed = before;
      printed.setLength(length);
    };
  }

  /** Returns how the rest of a line fails, if it does. */
  Optional<Diagnostic> check(Line line, Simulation simulation, Supplier<Span> goal) {
    Span place = line.whole();
    if (line.keyword("output", "\\s+[^\\s,(.%=<>!].*")) {
      return output(line.string(), place);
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

  private Optional<Diagnostic> output(String wanted, Span place) {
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

  private static Diagnostic failure(Span place, String message, String help) {
    return Diagnostic.error("expect", place, message, help);
  }
}
