package coda.vm;

import coda.analysis.EvolutionGraph;
import coda.analysis.Verdict;
import coda.context.Span;
import coda.context.syntax.Fact;
import coda.support.Internal;
import coda.vm.runtime.ActivationException;
import coda.vm.runtime.AppDefinition;
import coda.vm.runtime.AppInstance;
import coda.vm.runtime.HostConfig;
import coda.vm.runtime.HostRuntime;
import coda.vm.runtime.NotViableException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The way from the API's facades to what is behind them, for Coda's other packages and modules. It
 * is no part of the API.
 */
@Internal
public final class Internals {
  private Internals() {}

  public static AppDefinition definition(Program program) {
    return program.definition;
  }

  public static HostRuntime runtime(Host host) {
    return host.runtime;
  }

  public static AppInstance instance(App app) {
    return app.instance;
  }

  /** Prepares a function, and ties it to no Java classes. */
  public static void prepare(App app, String function) {
    app.onPresentVersion(version -> version.prepare(function));
  }

  /** Returns the one facade of an app on a host. */
  public static App facade(Host host, AppInstance app) {
    return host.listener.facadeOf(app);
  }

  /** Returns what a builder describes, for a driver that brings its own listener and policy. */
  public static HostConfig config(Host.Builder builder) {
    return builder.config();
  }

  /** Has all the hosts of a builder see its files as the first one does. */
  public static void rememberFiles(Host.Builder builder) {
    builder.rememberFiles();
  }

  /** Builds a host that also tells the place of each handler as it begins. */
  public static Host build(Host.Builder builder, Consumer<Span> onHandler) {
    return builder.build(onHandler);
  }

  /** Returns the graph of the states in which a program is at rest on a host. */
  public static EvolutionGraph restGraph(Host host, Program program, int maxNodes) {
    return host.analyse(program, analysis -> analysis.restGraph(maxNodes));
  }

  public static List<Fact> facts(Facts facts) {
    return facts.toList();
  }

  public static RejectedException rejection(Verdict verdict) {
    return new RejectedException(verdict);
  }

  /** Calls the runtime, and turns its exceptions into those of the API. */
  public static <T> T withApiExceptions(Supplier<T> call) {
    try {
      return call.get();
    } catch (RuntimeException e) {
      throw asApiException(e);
    }
  }

  static RuntimeException asApiException(RuntimeException thrown) {
    if (thrown instanceof NotViableException e) {
      return new RejectedException(e.verdict());
    }
    return thrown instanceof ActivationException e ? new RunException(e.error()) : thrown;
  }
}
