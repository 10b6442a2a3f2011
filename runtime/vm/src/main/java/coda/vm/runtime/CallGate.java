package coda.vm.runtime;

import coda.context.Diagnostic;
import coda.context.DiagnosticException;
import coda.support.Prose;
import coda.support.Spelling;
import java.util.Collection;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Where calls enter an app. Any thread may use it, with no lock. An app that replaces another takes
 * over its gate, so a caller may keep one for as long as the app is loaded in any version.
 */
public final class CallGate {
  /** Finds a function by its name, or throws the reason why it cannot be called. */
  private volatile Function<String, ReadyCall> functions;

  CallGate(AppDefinition app) {
    this.functions = notStarted(app);
  }

  /**
   * Returns a function of the app as it was at the latest rest for which it is proved.
   *
   * @throws NotViableException if the app is suspended
   * @throws IllegalStateException if it has not started, has failed or is closed
   * @throws DiagnosticException if the function has not been prepared
   */
  public ReadyCall open(String function) {
    return functions.apply(function);
  }

  /** Lets calls in, to some functions of an app. */
  void admit(AppDefinition app, Map<String, ReadyCall> ready) {
    functions =
        name -> {
          ReadyCall call = ready.get(name);
          if (call == null) {
            throw notPrepared(app, name, ready.keySet());
          }
          return call;
        };
  }

  /** Turns calls away, each with a new exception. */
  void refuse(Supplier<RuntimeException> reason) {
    functions =
        name -> {
          throw reason.get();
        };
  }

  private static Function<String, ReadyCall> notStarted(AppDefinition app) {
    return name -> {
      throw app.callNames().contains(name)
          ? new IllegalStateException("the app has not started, so it cannot be called")
          : notPrepared(app, name, app.callNames());
    };
  }

  private static DiagnosticException notPrepared(
      AppDefinition app, String name, Collection<String> prepared) {
    return new DiagnosticException(
        Diagnostic.error(
            "not-prepared",
            app.place(),
            "`" + Prose.shortened(name, 64) + "` has not been verified for calls",
            Spelling.suggest(name, prepared, "prepare it first, as `coda deploy --call` does")));
  }
}
