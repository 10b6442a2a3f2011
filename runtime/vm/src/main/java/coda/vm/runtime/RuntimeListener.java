package coda.vm.runtime;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.context.Span;
import coda.context.host.HostContext;
import coda.context.syntax.Fact;
import coda.vm.exec.Stimulus;
import coda.vm.values.EventValue;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/**
 * Hears what the apps of a {@link HostRuntime} do. It is called under the runtime's lock, and may
 * query the runtime but not change it.
 */
public interface RuntimeListener {
  /** An app prints. An exception here is a run-time error in the app. */
  void printed(AppInstance app, String text) throws IOException;

  /** Takes what calls print, on their own threads and without the runtime's lock. */
  interface Printer {
    void print(String text) throws IOException;
  }

  /**
   * Returns where the calls of an app print. The default is right only if {@link #printed} may be
   * called from the threads that make calls.
   */
  default Printer printerOfCalls(AppInstance app) {
    return text -> printed(app, text);
  }

  /** An app has emitted an event, in an activation that has committed. */
  void emitted(AppInstance app, EventValue event);

  /** A handler has ended in a run-time error, or an invariant is broken. The app goes on. */
  void failed(AppInstance app, DiagnosticException error);

  /** An app has missed an event: its window is full, or its type of the event does not fit. */
  void warned(AppInstance app, Diagnostic warning);

  /** Some facts of the host have come or gone. No app has seen that yet. */
  default void factsChanged(HostContext.Change change) {}

  /**
   * The host is at rest and its policies are checked, and some outputs differ from the last rest.
   */
  default void outputsChanged(List<OutputChange> changes) {}

  /**
   * An app has broken a {@code never} or a policy, or cannot publish. It has {@linkplain
   * AppState#FAILED failed}, and its outputs are withdrawn.
   */
  default void stopped(AppInstance app, Diagnostic reason) {
    failed(app, new DiagnosticException(reason));
  }

  /** The host's own facts break a policy, so there is no app to stop. */
  default void policyBroken(Diagnostic warning) {}

  /** An app has been verified again, and may have been suspended or resumed. */
  default void reverified(AppInstance app) {}

  /**
   * Facts that an app reads have changed while it is suspended, and it has handlers of goals. They
   * will never run for an answer that is gone again before it resumes.
   */
  default void missedChange(AppInstance app) {}

  /** An app's declarations and {@code main} are about to run. */
  default void starting(AppInstance app) {}

  /** The handler that is written at some place is about to run. */
  default void handlerStarted(AppInstance app, Span handler, Stimulus stimulus) {}

  /** The handler's run is over: it has committed, or has {@linkplain #failed failed}. */
  default void handlerEnded(AppInstance app) {}

  /** The host is about to take the outputs that an app's rules have gained (true) or lost. */
  default void publishing(AppInstance app, Map<Fact, Boolean> changes) {}

  /** An isolated app has had a turn, which took some time. */
  default void turnEnded(AppInstance app, long nanos) {}

  /** Coda itself has failed in an isolated app's turn, so the app's state cannot be trusted. */
  default void crashed(AppInstance app, Diagnostic bug) {}

  /** An app has been unloaded, and nothing more will be heard of it. */
  default void closed(AppInstance app) {}
}
