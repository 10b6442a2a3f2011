package coda.vm;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.syntax.Constant;
import coda.vm.events.ValueEncoder;
import coda.vm.exec.Stimulus;
import coda.vm.runtime.AppInstance;
import coda.vm.runtime.OutputChange;
import coda.vm.runtime.RuntimeListener;
import coda.vm.values.EventValue;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Passes what the runtime reports to the callbacks of a {@link Host.Builder}, in the API's types.
 */
final class ListenerAdapter implements RuntimeListener {
  /** Whether the facades refuse a goal on an unknown predicate. */
  final boolean strictQueries;

  private final Appendable output;
  private final BiConsumer<App, RunException> onError;
  private final BiConsumer<App, Diagnostic> onWarning;
  private final @Nullable BiConsumer<App, Event> onEvent;
  private final Consumer<Output> onOutput;
  private final Consumer<Span> onHandler;
  private final Map<AppInstance, App> facades = new ConcurrentHashMap<>();

  ListenerAdapter(
      Appendable output,
      BiConsumer<App, RunException> onError,
      BiConsumer<App, Diagnostic> onWarning,
      @Nullable BiConsumer<App, Event> onEvent,
      Consumer<Output> onOutput,
      Consumer<Span> onHandler,
      boolean strictQueries) {
    this.strictQueries = strictQueries;
    this.output = output;
    this.onError = onError;
    this.onWarning = onWarning;
    this.onEvent = onEvent;
    this.onOutput = onOutput;
    this.onHandler = onHandler;
  }

  /** Returns the one facade of an app, so that a callback gets the object that was loaded. */
  App facadeOf(AppInstance app) {
    return facades.computeIfAbsent(app, added -> new App(added, this));
  }

  /** Hands the facade of an app on to the version that replaces it. */
  void handOver(AppInstance old, AppInstance next) {
    facades.put(next, facadeOf(old));
  }

  /** Calls print from their own threads, and the output need not be safe for that. */
  @Override
  public synchronized void printed(AppInstance app, String text) throws IOException {
    output.append(text);
  }

  @Override
  public void emitted(AppInstance app, EventValue event) {
    if (onEvent != null) {
      onEvent.accept(facadeOf(app), new Event(event.event().name(), ValueEncoder.write(event)));
    }
  }

  /** Outputs that go come first, so that a device is never asked for two states at once. */
  @Override
  public void outputsChanged(List<OutputChange> changes) {
    changes.stream()
        .filter(OutputChange::flips)
        .sorted(Comparator.comparing(OutputChange::holds))
        .map(
            change ->
                new Output(
                    change.output().predicate().name(),
                    change.output().values().stream().map(Constant::toJava).toList(),
                    change.holds()))
        .forEach(onOutput);
  }

  @Override
  public void failed(AppInstance app, DiagnosticException error) {
    onError.accept(facadeOf(app), new RunException(error));
  }

  @Override
  public void warned(AppInstance app, Diagnostic warning) {
    onWarning.accept(facadeOf(app), warning);
  }

  @Override
  public void handlerStarted(AppInstance app, Span handler, Stimulus stimulus) {
    onHandler.accept(handler);
  }

  @Override
  public void closed(AppInstance app) {
    facades.remove(app);
  }
}
